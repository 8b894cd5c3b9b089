import { warning } from "../text/diagnostic.js";
import { placeOfRef } from "./literal.js";
import { shortSha, type Decision } from "./pin.js";
import { compareVersions, isWithin, mostExactTag, namesOf, newestStable, versionOf, type Tag } from "./tags.js";
import { isCommit, type Use } from "./uses.js";
import { lastVersion, namingVersion } from "./version-comment.js";

/** It never moves back, and a floating tag like `v4` stays one where the repository has one. */
export function upgraded(use: Use, tags: readonly Tag[], withinMajor: boolean): Decision {
  const { ref, action, node } = use;
  const isPinned = isCommit(ref);
  const commented = lastVersion(node.comments?.after?.text);
  const exact = isPinned ? mostExactTag(tags, ref.toLowerCase()) : ref;
  const currentName = exact !== undefined && versionOf(exact) ? exact : isPinned ? commented : undefined;
  const current = currentName === undefined ? undefined : versionOf(currentName);
  const newest = newestStable(tags, current, withinMajor);
  if (!current || currentName === undefined || !newest) {
    const why = current
      ? `${use.repository} has no stable version to move to.`
      : "It is not a version, so there is no telling which are newer.";
    return { problem: warning("not-upgraded", `${action}@${ref} is left as it is`, why, placeOfRef(use)) };
  }
  if (compareVersions(newest.version, current) < 0) return {};
  if (isPinned) {
    if (newest.commit === ref.toLowerCase()) return {};
    const comment = namingVersion(newest.name, [currentName, ...namesOf(tags, ref.toLowerCase())], true);
    return {
      move: {
        use,
        ref: newest.commit,
        comment,
        was: shortSha(ref, currentName),
        becomes: shortSha(newest.commit, newest.name),
      },
    };
  }
  if (current.isStable && isWithin(newest.version, current) && tags.some(({ name }) => name === ref)) return {};
  const floating = newest.version.prefix + newest.version.numbers.slice(0, current.numbers.length).join(".");
  const target = current.isStable && tags.some(({ name }) => name === floating) ? floating : newest.name;
  return target === ref
    ? {}
    : { move: { use, ref: target, comment: namingVersion(target, [ref], false), was: ref, becomes: target } };
}
