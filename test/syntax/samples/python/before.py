"""Counts the words of a text."""

import re
from collections import defaultdict, Counter

WORD = re.compile(r'[a-z]+')

SHORTEST = 2


class Tally:
    def __init__(self, ignored = ()):
        self.counts = Counter()
        self.ignored = set(ignored)

    def add(self, text):
        for word in WORD.findall(text.lower()):
            if len(word) < SHORTEST or word in self.ignored:
                continue
            self.counts[word] += 1

    @property
    def by_letter(self):
        groups = defaultdict(list)
        for word in sorted(self.counts, key=lambda word: -self.counts[word]):
            groups[word[0]].append(word)
        return groups


def report(tally, most=10):
    try:
        lines = [f"{word:>12} {count}" for word, count in tally.counts.most_common(most)]
    except TypeError:
        return ""
    return "\n".join(lines)


def test_ignores_short_words():
    tally = Tally()
    tally.add( 'a cat' )
    assert list(tally.counts) == ["cat"]
