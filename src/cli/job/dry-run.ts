import { withoutMarker } from "../../bot/markers.js";
import type { Comment, NewReview, Writes } from "../../github/conversation.js";
import type { Palette } from "../../render/palette.js";
import { placeOf } from "../../render/threads.js";
import { visibleLine, visibleText } from "../../render/visible.js";

/** Takes the bot's writes in GitHub's place, and describes them. */
export class DryRun implements Writes {
  readonly lines: string[] = [];

  constructor(
    private readonly pullUrl: string,
    private readonly paint: Palette,
  ) {}

  async createComment(body: string): Promise<Comment> {
    await this.note("post the summary", body);
    return { id: 0, author: "", body, url: this.pullUrl };
  }

  editComment(id: number, body: string): Promise<void> {
    return this.note(`edit comment ${id}`, body);
  }

  deleteComment(id: number): Promise<void> {
    return this.note(`delete comment ${id}`);
  }

  async createReview({ body, comments }: NewReview): Promise<void> {
    await this.note("post a review", body);
    for (const { path, line, startLine = line, side, body: text } of comments) {
      const place = placeOf({ path, line, startLine });
      await this.note(`comment on ${place}${side === "LEFT" ? " (removed lines)" : ""}`, text);
    }
  }

  editLineComment(id: number, body: string): Promise<void> {
    return this.editComment(id, body);
  }

  deleteLineComment(id: number): Promise<void> {
    return this.deleteComment(id);
  }

  noteNeighbours(section: string): void {
    if (section) void this.note("put in the summary", section);
    else void this.note("take the line on other pull requests out of the summary");
  }

  private note(deed: string, body?: string): Promise<void> {
    if (this.lines.length > 0) this.lines.push("");
    this.lines.push(this.paint.bold(`━━━ Would ${visibleLine(deed)} ━━━`));
    if (body !== undefined) this.lines.push("", visibleText(withoutMarker(body)));
    return Promise.resolve();
  }
}
