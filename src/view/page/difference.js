// Finds the tokens in which two variants differ, passing over the names of their variables.
// Variables that occur in the same components are twins. What differs is outside a longest common subsequence.
/* exported differences */
"use strict";

/** @typedef {{text: string, differs: boolean}} Token */

/** Each word, bracket or comma, with the blank after it. @param {string} text */
function tokenize(text) {
  return text.match(/[^\s()[\]{},]+\(? ?|[()[\]{},] ?|\s/g) ?? [];
}

/** For each variable, its sort and the places of the components that have it. @param {Compared} side */
function occurrences(side) {
  const components = side.row.map((text) => new Set(tokenize(text).map((token) => token.trim())));
  return side.variables.map(([name, sort]) => (
    { name, sort, places: components.flatMap((words, place) => (words.has(name) ? [place] : [])) }
  ));
}

/** For variables of the right side, their twins on the left. @param {Compared} left @param {Compared} right */
function findTwins(left, right) {
  const candidates = [];
  const others = occurrences(right);
  for (const one of occurrences(left)) {
    for (const other of others) {
      const shared = one.places.filter((place) => other.places.includes(place)).length;
      const unshared = one.places.length + other.places.length - 2 * shared;
      if (shared > 0 && one.sort === other.sort) candidates.push({ one, other, shared, unshared });
    }
  }
  candidates.sort((a, b) => b.shared - a.shared || a.unshared - b.unshared);
  /** @type {Map<string, string>} */
  const twins = new Map();
  const taken = new Set();
  for (const { one, other } of candidates) {
    if (taken.has(one) || twins.has(other.name)) continue;
    twins.set(other.name, one.name);
    taken.add(one);
  }
  return twins;
}

/** For each side, the indices of the words in a longest common subsequence. @param {string[]} a @param {string[]} b */
function common(a, b) {
  const lengths = Array.from({ length: a.length + 1 }, () => new Uint16Array(b.length + 1));
  for (let i = a.length - 1; i >= 0; i--) {
    for (let j = b.length - 1; j >= 0; j--) {
      lengths[i][j] = a[i] === b[j] ? lengths[i + 1][j + 1] + 1 : Math.max(lengths[i + 1][j], lengths[i][j + 1]);
    }
  }
  const kept = [new Set(), new Set()];
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    if (a[i] === b[j]) {
      kept[0].add(i++);
      kept[1].add(j++);
    } else if (lengths[i + 1][j] >= lengths[i][j + 1]) {
      i++;
    } else {
      j++;
    }
  }
  return kept;
}

/**
 * The variables of a sum are printed in an order of no meaning, so each run of them is sorted.
 * @param {{text: string, word: string}[]} tokens @param {string[]} commutative
 */
function sortSums(tokens, commutative) {
  const isVariable = (/** @type {number} */ at) => tokens[at]?.word.startsWith(" ");
  for (let start = 0; start < tokens.length; start++) {
    const operator = tokens[start + 1]?.word;
    if (!isVariable(start) || !commutative.includes(`_${operator}_`)) continue;
    const run = [start];
    for (; tokens[start + 1]?.word === operator && isVariable(start + 2); start += 2) run.push(start + 2);
    const sorted = run.map((at) => tokens[at]).sort((a, b) => a.word.localeCompare(b.word));
    const blanks = run.map((at) => (tokens[at].text.endsWith(" ") ? " " : ""));
    run.forEach((at, index) => {
      tokens[at] = { word: sorted[index].word, text: sorted[index].text.trim() + blanks[index] };
    });
  }
}

/** For each component, the tokens of both sides. @param {Compared} left @param {Compared} right @returns {Token[][][]} */
function differences(left, right) {
  const twins = findTwins(left, right);
  const [leftNames, rightNames] = [left, right].map((side) => new Set(side.variables.map(([name]) => name)));
  // No word has a blank in it, so these are the words of variables alone. One without a twin is like nothing.
  const wordOf = [
    (/** @type {string} */ word) => (leftNames.has(word) ? ` ${word}` : word),
    (/** @type {string} */ word) => (rightNames.has(word) ? ` ${twins.get(word) ?? `~ ${word}`}` : word),
  ];
  return left.row.map((_, place) => {
    const sides = [left, right].map((side, index) => {
      const tokens = tokenize(side.row[place]).map((text) => ({ text, word: wordOf[index](text.trim()) }));
      sortSums(tokens, side.commutative);
      return tokens;
    });
    const kept = common(sides[0].map(({ word }) => word), sides[1].map(({ word }) => word));
    return sides.map((tokens, index) => tokens.map(({ text }, at) => ({ text, differs: !kept[index].has(at) })));
  });
}
