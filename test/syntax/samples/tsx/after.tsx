import { useState } from "react";

interface Props {
  title: string;
  items: string[];
}

const PAGE = 20;

function Row({ text }: { text: string }) {
  return <li className="row">{text}</li>;
}

export function List({ title, items }: Props) {
  const [shown, setShown] = useState<number>(PAGE);
  const rest = items.length - shown;
  if (items.length === 0) {
    return null;
  }
  return (
    <section>
      <h2>
        All about {title}
      </h2>
      <ul>
        {items.slice(0, shown).map((item) => (
          <Row key={item} text={item} />
        ))}
      </ul>
      {rest > 1 && (
        <button type="button" onClick={() => setShown(shown + PAGE)}>
          Show {rest} more
        </button>
      )}
    </section>
  );
}

export const Empty = () => <>Nothing &amp; nobody</>;
