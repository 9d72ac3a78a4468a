// Shows one source file at a time, and the answer for the pointer that was clicked.
//
// The address holds the place: `#2:40` is line 40 of file 2, and `#2:40:1` its second pointer.
// A file is cut into chunks that stay plain text until they scroll into view, so that one of
// 100,000 lines opens at once and can still be searched.

const data = JSON.parse(document.getElementById("data").textContent);
const CHUNK = 200;
const LISTED = 200;
const CHIPS = 5;
const KEYWORDS = new Set(("auto bool break case catch char class const continue default delete do double else " +
  "enum extern float for goto if inline int long namespace new private protected public register return short " +
  "signed sizeof static struct switch template throw try typedef typename union unsigned using virtual void " +
  "volatile while").split(" "));
const TOKEN = /\/\/.*|\/\*.*?(?:\*\/|$)|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[\p{L}\p{N}_$]+|->|[-+=!<>]=|\+\+|--|\s+|./gsu;
const NOT_BEFORE_VARIABLE = new Set(["->", ".", "struct", "union", "class", "enum"]);
const SPECIAL = {
  null: "the null pointer",
  "?": "never initialised",
  unknown: "memory outside the analysed code, or escaped to there",
  T: "any location",
};

const byId = (id) => document.getElementById(id);
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const linkOf = (thing) => (thing.file == null ? null : `#${thing.file}:${thing.line}`);

// Sets share their pieces, and are put together when they are first shown.
function membersOf(index) {
  const set = data.sets[index];
  if (!set.members) {
    const unpack = (text) => (text ? text.split(" ").map((digits) => parseInt(digits, 36)) : []);
    const members = unpack(set[0]).flatMap((piece) => unpack(data.pieces[piece]));
    const byName = new Map(members.map((member) => [data.members[member][0], member]));
    set.members = [...byName.keys()].sort().map((name) => byName.get(name));
  }
  return set.members;
}

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const hint = (...text) => element("p", { className: "hint" }, ...text);
const badge = (text, className = "") => element("span", { className: `badge ${className}` }, text);

// Gives each file its functions, and by line number what is known of each line.
function indexLines() {
  for (const file of data.files) Object.assign(file, { functions: [], lines: new Map() });
  const lineAt = (file, number) => {
    const { lines } = data.files[file];
    if (!lines.has(number)) lines.set(number, { mentions: [], starts: [] });
    return lines.get(number);
  };
  for (const owner of data.functions) {
    if (owner.file !== null) {
      data.files[owner.file].functions.push(owner);
      lineAt(owner.file, owner.line).starts.push(owner);
    }
    for (const [file, number, reached, mentions] of owner.lines) {
      const line = lineAt(file, number);
      line.reached ||= reached;
      line.approximated ||= owner.fallbacks.length > 0;
      for (const [role, expression, set] of mentions) {
        const link = `#${file}:${number}:${line.mentions.length}`;
        line.mentions.push({ role, expression, set, owner, link, file, line: number });
      }
    }
  }
}

// Splits a line into tokens. `state.comment` says whether a block comment is open.
function tokenize(text, state) {
  const tokens = [];
  if (state.comment) {
    const end = text.indexOf("*/");
    state.comment = end < 0;
    tokens.push({ text: end < 0 ? text : text.slice(0, end + 2), kind: "comment" });
    text = text.slice(tokens[0].text.length);
  }
  for (const [token] of text.matchAll(TOKEN)) {
    let kind = "";
    if (/^\/[/*]/.test(token)) kind = "comment";
    else if (/^(["'].|\d)/s.test(token)) kind = "literal";
    else if (KEYWORDS.has(token)) kind = "keyword";
    else if (/^[\p{L}_$]/u.test(token)) kind = "name";
    if (token.startsWith("/*")) state.comment = token.length < 4 || !token.endsWith("*/");
    tokens.push({ text: token, kind });
  }
  return tokens;
}

const significant = (tokens) => tokens.filter((token) => token.kind !== "comment" && token.text.trim());

// Where an expression ends if it starts at `code[start]`, or -1. An index or an argument list
// matches any other, because the analysis does not keep them.
function matchAt(code, start, wanted) {
  const close = (tokens, at) => {
    for (let depth = 0; at < tokens.length; at++) {
      depth += "[(".includes(tokens[at].text) - "])".includes(tokens[at].text);
      if (depth === 0) break;
    }
    return at;
  };
  let at = start;
  for (let i = 0; i < wanted.length; i++, at++) {
    if (code[at]?.text !== wanted[i].text) return -1;
    if (wanted[i].text === "[" || (wanted[i].text === "(" && wanted[i + 1]?.text === ".")) {
      [at, i] = [close(code, at), close(wanted, i)];
    }
  }
  return at <= code.length ? at - 1 : -1;
}

// The tokens that can stand for a mention: the last member of `s->next`, the star of `*p`, the
// bracket of `a[i]`.
function placesOf(code, { expression, role }) {
  const wanted = significant(tokenize(expression || "return", {}));
  const places = [];
  for (let start = 0; start < code.length; start++) {
    const before = code[start - 1]?.text;
    const end = NOT_BEFORE_VARIABLE.has(before) ? -1 : matchAt(code, start, wanted);
    if (end < 0) continue;
    const through = before === "*" && !/name|keyword/.test(code[start - 2]?.kind);
    const assigned = code[end + 1]?.text === "=" && !through;
    places.push({ token: code[wanted[0].text === "*" ? start : end], assigned });
  }
  const fitting = places.filter((place) => place.assigned === (role === "sets"));
  return (fitting.length > 0 ? fitting : places).map((place) => place.token);
}

// Ties mentions to tokens. Returns those that the text does not spell, as in a macro.
function attach(tokens, mentions) {
  const code = significant(tokens);
  const groups = new Map();
  for (const mention of mentions) {
    const key = `${mention.role} ${mention.expression}`;
    if (!groups.has(key)) groups.set(key, []);
    // Of a template's instances the first is marked; its answer lists the others.
    if ((groups.get(key)[0] ?? mention).owner === mention.owner) groups.get(key).push(mention);
  }
  const unplaced = [];
  for (const group of groups.values()) {
    let free = placesOf(code, group[0]).filter((token) => !token.mention);
    if (group[0].role === "receives") free = free.slice(0, 1);
    // Where `p` has several sets on one line, it must be clear which is whose.
    if (free.length === 0 || (group.length > 1 && group.length !== free.length)) unplaced.push(...group);
    else free.forEach((token, i) => (token.mention = group[i] ?? group[0]));
  }
  return unplaced;
}

function pointerLink(mention, text, extra = "") {
  const className = `pointer ${extra} ${mention.set === null ? "dead" : ""}`;
  const title = `${mention.owner.name} ${mention.role} ${mention.expression}`;
  return element("a", { className, href: mention.link, title }, text);
}

const chip = (mention) => pointerLink(mention, elide(`${mention.role} ${mention.expression}`.trim(), 40), "chip");

function renderLine(file, number, state) {
  const line = file.lines.get(number);
  const tokens = tokenize(file.text?.[number - 1] ?? "", state);
  const unplaced = line ? attach(tokens, line.mentions) : [];
  const code = element("span", { className: "code" });
  for (const { text, kind, mention } of tokens) {
    if (mention) code.append(pointerLink(mention, text));
    else code.append(kind && kind !== "name" ? element("span", { className: kind }, text) : text);
  }
  code.append(...unplaced.slice(0, CHIPS).map(chip));
  if (unplaced.length > CHIPS) code.append(pointerLink(unplaced[CHIPS], `${unplaced.length - CHIPS} more`, "chip"));
  for (const owner of line?.starts ?? []) {
    if (!file.text) code.append(owner.name);
    code.append(badge(owner.contexts > 0 ? counted(owner.contexts, "context") : "not reached"));
    if (owner.fallbacks.length > 0) code.append(badge(`approximated: ${owner.fallbacks.join("; ")}`, "approximated"));
  }
  const row = element("div", { className: "line", id: `L${number}` },
    element("span", { className: "number" }, String(number)), code);
  row.classList.toggle("unreached", line?.reached === false);
  row.classList.toggle("approximated", line?.approximated === true);
  return row;
}

let shown = { file: null, chunks: [] };
const watcher = new IntersectionObserver(
  (entries) => entries.forEach((entry) => entry.isIntersecting && entry.target.render()),
  { root: byId("source"), rootMargin: "600px" });

function makeChunk(file, numbers, state) {
  const text = numbers.map((number) => file.text?.[number - 1] ?? "");
  const chunk = element("div", { className: "chunk plain", numbers }, text.join("\n"));
  chunk.style.height = `calc(${numbers.length} * var(--row))`;
  const start = { ...state };
  for (const line of text) if (state.comment || line.includes("/*")) tokenize(line, state);
  chunk.render = () => {
    if (!chunk.classList.contains("plain")) return;
    chunk.classList.remove("plain");
    chunk.replaceChildren(...numbers.map((number) => renderLine(file, number, start)));
  };
  watcher.observe(chunk);
  return chunk;
}

function showFile(index) {
  const file = data.files[index];
  if (shown.file === file) return;
  watcher.disconnect();
  const known = new Set(file.lines.keys());
  for (const object of data.objects) if (object.file === index) known.add(object.line);
  // A file that has shrunk since the build still shows the pointers of the lines that it lost.
  const length = file.text?.length ?? 0;
  const beyond = [...known].filter((number) => number > length).sort((a, b) => a - b);
  const numbers = Array.from({ length }, (_, i) => i + 1).concat(beyond);
  const state = {};
  shown = { file, chunks: [] };
  for (let i = 0; i < numbers.length; i += CHUNK) shown.chunks.push(makeChunk(file, numbers.slice(i, i + CHUNK), state));
  byId("path").textContent = file.path;
  byId("source").replaceChildren(...shown.chunks);
  if (file.changed) {
    byId("source").prepend(hint("This file has changed since it was compiled. These were its lines with pointers."));
  } else if (!file.text) {
    byId("source").prepend(hint("The source of this file was not found. These are its lines with pointers."));
  } else if (beyond.length > 0) {
    byId("source").prepend(hint("This file has changed since it was compiled, so its lines may not match."));
  }
  byId("source").scrollTo(0, 0);
}

function showLine(number) {
  document.querySelector(".line.current")?.classList.remove("current");
  shown.chunks.find((chunk) => chunk.numbers.includes(number))?.render();
  const row = byId(`L${number}`);
  if (!row) return;
  row.classList.add("current");
  const view = byId("source").getBoundingClientRect();
  const { top, bottom } = row.getBoundingClientRect();
  if (top < view.top || bottom > view.bottom) byId("source").scrollTop += top - view.top - view.height / 3;
}

function memberItem(member) {
  const [name, index] = data.members[member];
  const object = data.objects[index];
  const link = linkOf(object);
  const about = element("small", {}, object.kind === "special" ? SPECIAL[name] ?? "" : object.type || object.kind);
  if (link) {
    const verb = { heap: "allocated", string: "written" }[object.kind] ?? "declared";
    about.append(`, ${verb} at `, element("a", { href: link }, `${data.files[object.file].name}:${object.line}`));
  }
  if (object.escaped) about.append(", escaped");
  return element("li", { className: object.kind }, element("span", { className: "name" }, name), about);
}

function memberList(members) {
  const list = element("ul", { id: "members" }, ...members.slice(0, LISTED).map(memberItem));
  if (members.length > LISTED) {
    const button = element("button", { className: "pointer chip" }, `show all ${members.length}`);
    button.onclick = () => {
      button.remove();
      for (const member of members.slice(LISTED)) list.append(memberItem(member));
    };
    list.append(button);
  }
  return list;
}

function showGraph(root) {
  byId("graph").replaceChildren(drawGraph(data, root, linkOf, showGraph),
    hint("An arrow out of an object shows what it holds at any time. Click an object to see where it is made."));
  byId("graph").scrollTo(0, 0);
}

function showAnswer(mention, others) {
  for (const link of byId("source").querySelectorAll(".pointer")) {
    link.classList.toggle("selected", link.getAttribute("href") === mention.link);
  }
  const name = mention.expression || "the result";
  const set = mention.set === null ? null : { members: membersOf(mention.set), approximated: data.sets[mention.set][1] };
  const title = element("h2", {}, name);
  if (set?.approximated) title.append(badge("approximated", "approximated"));
  const verbs = { receives: "Received", uses: "Read", sets: "Assigned", calls: "Called", returns: "Returned" };
  const place = element("a", { href: mention.link }, `${data.files[mention.file].name}:${mention.line}`);
  const parts = [title, hint(`${verbs[mention.role]} at `, place, ` in ${mention.owner.name}`)];
  if (!set) parts.push(hint("It is dead, so it has no set: it is never read, or only compared, or only handed to outside code."));
  else if (set.members.length === 0) parts.push(hint("It points to nothing."));
  else parts.push(memberList(set.members));
  if (others.length > 0) parts.push(element("div", { id: "others" }, hint("Also on this line"), ...others.map(chip)));
  byId("set").replaceChildren(...parts);
  if (set) showGraph({ name, fields: [["", mention.set]] });
  else byId("graph").replaceChildren();
}

function navigate() {
  const [file, number, pointer] = location.hash.slice(1).split(":").map((part) => parseInt(part, 10));
  if (!data.files[file]) return false;
  showFile(file);
  showLine(number);
  const mentions = data.files[file].lines.get(number)?.mentions ?? [];
  if (mentions[pointer]) showAnswer(mentions[pointer], mentions.filter((_, i) => i !== pointer));
  return true;
}

function showFunctions() {
  const entry = (name, href, className) =>
    element("a", { href, className, title: name }, element("span", { className: "name" }, name));
  const groups = [];
  data.files.forEach((file, index) => {
    if (file.functions.length === 0) return;
    const group = element("div", {}, entry(file.name, `#${index}`, "file"));
    for (const owner of file.functions.sort((a, b) => a.line - b.line)) {
      const link = entry(owner.name, linkOf(owner), owner.contexts === 0 ? "unreached" : "");
      if (owner.fallbacks.length > 0) link.append(badge("approximated", "approximated"));
      group.append(link);
    }
    groups.push(group);
  });
  byId("functions").replaceChildren(...groups.sort((a, b) => a.firstChild.title.localeCompare(b.firstChild.title)));
  byId("filter").oninput = () => {
    const matches = (link) => link.textContent.toLowerCase().includes(byId("filter").value.toLowerCase());
    for (const group of groups) {
      const [file, ...links] = group.children;
      for (const link of links) link.hidden = !matches(file) && !matches(link);
      group.hidden = links.every((link) => link.hidden);
    }
  };
}

function showHeader() {
  const { functions, exact, derefs, single, unknown } = data.statistics;
  document.title = `${data.title}: points-to report`;
  byId("title").textContent = data.title;
  const figures = [[functions, "functions"], [functions - exact, "approximated"], [derefs, "dereferences"],
    [single, "with one object"], [unknown, "with unknown"]];
  byId("statistics").append(...figures.map(([count, label]) =>
    element("li", {}, element("b", {}, count.toLocaleString("en")), ` ${label}`)));
}

indexLines();
showHeader();
showFunctions();
addEventListener("hashchange", navigate);
// A link to the address that is already shown fires no event, but should still scroll there.
addEventListener("click", (event) => event.target.closest("a")?.getAttribute("href") === location.hash && navigate());
if (!navigate()) {
  const placed = data.functions.filter((owner) => owner.file !== null);
  const first = placed.find((owner) => owner.name === "main") ?? placed[0];
  if (first) {
    showFile(first.file);
    showLine(first.line);
  } else {
    byId("source").append(hint("The program has no function to show."));
  }
}
