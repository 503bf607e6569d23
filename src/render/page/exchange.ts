// What the page's script and the App say to each other about the conversation.

export interface PullState {
  login: string;
  csrf: string;
  head: string;
  base: string;
  /** The same pull request keeps it when its repository is renamed. */
  key: string;
  isOwn: boolean;
  isOpen: boolean;
  isLocked: boolean;
  isArchived: boolean;
}

export interface PendingState {
  id: number;
  comments: number;
  /** The review's own text, if one was drafted on GitHub. */
  text: string;
}

/** The answer to `GET /state`. With `?only=head` it is a `PullState`. */
export interface FullState extends PullState {
  pending: PendingState | null;
  /** The markup of the threads and of the rest of the conversation. */
  html: string;
}

/** What the person has before them while they write. */
export interface Seen {
  head: string;
  base: string;
}

export interface Lines {
  side: "old" | "new";
  first: number;
  last: number;
}

export interface NewComment extends Seen {
  path: string;
  /** With none, it is on the whole file. */
  lines?: Lines | undefined;
  text: string;
}

export interface NewVerdict extends Seen {
  verdict: "COMMENT" | "APPROVE" | "REQUEST_CHANGES";
  text: string;
  /** The pending review that it finishes. */
  finishes?: number | undefined;
}

export interface Submitted {
  url: string;
  /** The head under which GitHub has filed it. */
  commit: string | null;
}
