"use strict";
// Links and the browser's history do the navigating. This adds what a card is connected to, search, and keys.
(() => {
  const MOST_FOUND = 50;
  const MOST_LISTED = 12;
  const MOST_DRAWN = 7;
  const byId = (id) => document.getElementById(id);
  const [panel, more, status] = ["trace-panel", "trace-more", "trace-status"].map(byId);
  const [box, results] = ["search-box", "search-results"].map(byId);
  const cards = [...panel.querySelectorAll(":scope > article")];
  const titleOf = (card) => card.querySelector("h2").textContent;
  const selectorOf = (card) => card.querySelector("code").textContent;
  const usesOf = (card) => (card.dataset.uses ? card.dataset.uses.split(" ").map((place) => cards[place]) : []);
  let open = null;
  let opener = null;
  let users = null;

  // Text only ever becomes text nodes, never markup.
  function filled(element, attributes, children) {
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    for (const child of children) element.append(child);
    return element;
  }
  const make = (tag, attributes, children = []) => filled(document.createElement(tag), attributes, children);
  const draw = (tag, attributes, children = []) =>
    filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
  const item = (id, words, value) =>
    make("li", {}, [make("a", { href: "#" + id }, [make("span", {}, [words]), make("span", {}, [value])])]);
  const cardItem = (card) => item(card.id, titleOf(card), card.dataset.value);

  // The panel

  function usersOf(card) {
    if (!users) {
      users = new Map(cards.map((each) => [each, []]));
      for (const user of cards) for (const used of usesOf(user)) users.get(used).push(user);
    }
    return users.get(card);
  }

  function listing(title, some) {
    if (!some.length) return [];
    const list = make("ul", { class: "numbers" }, some.slice(0, MOST_LISTED).map(cardItem));
    const parts = [make("h3", {}, [title]), list];
    if (some.length > MOST_LISTED) {
      const button = make("button", { type: "button", class: "numbers" }, [`Show all ${some.length}`]);
      button.addEventListener("click", () => {
        filled(list, {}, some.slice(MOST_LISTED).map(cardItem)).children[MOST_LISTED].firstChild.focus();
        button.remove();
      });
      parts.push(button);
    }
    return parts;
  }

  function neighbours(card, uses, usedBy) {
    const [width, height, gap, pitch] = [150, 36, 36, 42];
    const rows = Math.min(MOST_DRAWN, Math.max(1, uses.length, usedBy.length));
    const middle = (rows * pitch) / 2;
    const cut = (text) => ([...text].length > 21 ? [...text].slice(0, 20).join("") + "…" : text);
    const left = uses.length ? 0 : width + gap;
    const span = (usedBy.length ? 3 * width + 2 * gap : 2 * width + gap) - left + 2;
    const picture = draw("svg", {
      viewBox: `${left - 1} 0 ${span} ${rows * pitch}`,
      width: span,
      role: "group",
      "aria-label": "What it is worked from on the left, and what uses it on the right",
    });
    const lowered = (text) =>
      text.split(/_(\([^)]*\)|[\p{L}\p{N},]+)/u).map((part, at) =>
        at % 2 ? draw("tspan", { class: "subscript" }, [part.replace(/^\(|\)$/g, "")]) : part);
    const node = (each, x, y) =>
      draw(each === card ? "g" : "a", each === card ? { class: "own" } : {
        href: "#" + each.id, tabindex: -1, class: each.dataset.input ? "input" : "",
      }, [
        draw("title", {}, [`${titleOf(each)} = ${each.dataset.value}`]),
        draw("rect", { x, y: y - height / 2, width, height, rx: each.dataset.input ? 12 : 2 }),
        draw("text", { x: x + width / 2, y: y - 3, class: "symbol" }, nameOf(each)),
        draw("text", { x: x + width / 2, y: y + 12 }, [cut(each.dataset.value)]),
      ]);
    const labelsOf = (each) => each.id.split("/").slice(1).map(decodeURIComponent);
    const nameOf = (each) => {
      const own = labelsOf(each).filter((label) => !labelsOf(card).includes(label));
      const { symbol } = each.dataset;
      const name = cut(symbol + (own.length ? ` [${own.join(", ")}]` : ""));
      return [...lowered(name.slice(0, symbol.length)), name.slice(symbol.length)];
    };
    const arrow = (x, from, to) =>
      draw("path", { d: `M${x} ${from}c${gap / 2} 0 ${gap / 3} ${to - from} ${gap} ${to - from}m-5 -3l5 3l-5 3` });
    for (const [some, x] of [[uses, 0], [usedBy, 2 * (width + gap)]]) {
      const count = Math.min(some.length, MOST_DRAWN);
      some.slice(0, count).forEach((each, row) => {
        const y = middle + (row - (count - 1) / 2) * pitch;
        const isRest = row === count - 1 && some.length > count;
        picture.append(
          x ? arrow(x - gap, middle, y) : arrow(width, y, middle),
          isRest ? draw("text", { x: x + width / 2, y: y + 4 }, [`and ${some.length - row} more`]) : node(each, x, y),
        );
      });
    }
    picture.append(node(card, width + gap, middle));
    return picture;
  }

  function surroundings(card) {
    const [uses, usedBy, others] = [usesOf(card), usersOf(card), card.dataset.others];
    const note = (text) => make("p", { class: "note" }, [text]);
    const cited = new Set([...card.querySelectorAll("a.reference")].map((link) => byId(link.hash.slice(1))));
    return [
      ...[...cited].filter((each) => each?.matches(".entry")).map((entry) => note(entry.textContent)),
      ...(uses.length || usedBy.length ? [make("h3", {}, ["Neighbours"]), neighbours(card, uses, usedBy)] : []),
      ...listing("Worked from", uses),
      ...(usedBy.length ? listing("Used by", usedBy) : [make("h3", {}, ["Used by"]), note("Nothing on this page.")]),
      ...(others ? [note(`Values that this page does not work in full may use it too: ${others}.`)] : []),
    ];
  }

  function decoded(text) {
    try {
      return decodeURIComponent(text);
    } catch {
      return text;
    }
  }

  // Besides its own address, a number answers to its selector: #air.V_T[F1, normal].
  function named(fragment) {
    const bare = (text) => text.replace(/\s/g, "");
    const wanted = decoded(fragment);
    return byId(fragment) || cards.find((card) => decoded(card.id) === wanted || bare(selectorOf(card)) === bare(wanted));
  }

  function show() {
    const fragment = location.hash.slice(1);
    const found = fragment ? named(fragment) : null;
    const isMissing = Boolean(fragment) && !found && cards.length > 0 && "#" + fragment !== byId("trace-close").hash;
    open?.classList.remove("open");
    open = cards.includes(found) ? found : null;
    document.body.classList.toggle("tracing", Boolean(open) || isMissing);
    for (const link of document.querySelectorAll("a.selected")) link.classList.remove("selected");
    status.textContent = "";
    byId("trace-back").disabled = !history.state?.depth;
    byId("trace-copy").hidden = !open;
    if (isMissing) {
      const words = `This page has no number “${decoded(fragment)}”. The link may be for another revision.`;
      more.replaceChildren(make("p", { class: "warning" }, [words]));
    }
    if (!open) return;
    for (const link of document.querySelectorAll(`main a[href="#${open.id}"]`)) link.classList.add("selected");
    more.replaceChildren(...surroundings(open));
    open.classList.add("open");
    open.tabIndex = -1;
    open.focus({ preventScroll: true });
    panel.scrollTop = 0;
  }

  // Each entry of the history knows how far into the page it is, so that Back never leaves the page.
  let depth = history.state?.depth ?? 0;
  function moved() {
    depth = history.state?.depth ?? depth + 1;
    history.replaceState({ depth }, "");
    show();
  }

  function close() {
    history.pushState(null, "", location.href.split("#")[0]);
    const place = opener ?? document.querySelector("a.selected");
    moved();
    place?.focus({ preventScroll: true });
  }

  async function copy() {
    const address = location.href.split("#")[0] + "#" + open.id;
    try {
      await navigator.clipboard.writeText(address);
      status.textContent = "Copied";
    } catch {
      const field = make("input", { readonly: "", value: address, "aria-label": "Link to copy" });
      status.replaceChildren(field);
      field.select();
    }
  }

  // Search

  const folded = (text) => text.normalize("NFKC").toLowerCase().replaceAll("−", "-");
  let index = null;

  function indexed() {
    const parts = [...document.querySelectorAll("main :is(h2, h3, h4, h5, h6, .step, figure, .entry)[id]")].map((part) => {
      const words = (part.querySelector(".step-title, figcaption") ?? part).textContent;
      return { names: [], text: folded(words), item: () => item(part.id, words, "on the sheet") };
    });
    const numbers = cards.map((card) => {
      const { symbol, value } = card.dataset;
      const [selector, facts] = [selectorOf(card), card.querySelectorAll("dd")];
      // An input is also found as it was typed, and a result by its further digits.
      const text = folded([titleOf(card), selector, symbol, value, facts.length > 2 ? facts[0].textContent : ""].join(" "));
      const name = selector.split("[")[0];
      const names = [selector, name, name.split(".").pop(), symbol, value, value.split(" ")[0]].map(folded);
      return { names, text, item: () => cardItem(card) };
    });
    return [...numbers, ...parts];
  }

  function search() {
    const query = folded(box.value).trim();
    results.hidden = !query;
    if (!query) return;
    index ??= indexed();
    const words = query.split(/[\s,[\]]+/).filter(Boolean);
    const isNamed = (entry) => entry.names.includes(query) * 2 + words.some((word) => entry.names.includes(word));
    const found = index.filter((entry) => words.every((word) => entry.text.includes(word)));
    found.sort((first, second) => isNamed(second) - isNamed(first));
    const rest = found.length > MOST_FOUND ? `; the first ${MOST_FOUND} are shown` : "";
    results.firstChild.textContent = found.length ? `${found.length} found${rest}` : "Nothing found";
    results.lastChild.replaceChildren(...found.slice(0, MOST_FOUND).map((entry) => entry.item()));
  }

  // Keys and clicks

  function pressed(event) {
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    const inSearch = box.parentNode.contains(event.target);
    const stops = [box, ...(results.hidden ? [] : results.querySelectorAll("a"))];
    if (event.key === "/" && !event.target.matches("input")) {
      box.focus();
      box.select();
    } else if (event.key === "Escape" && inSearch) {
      box.value = "";
      results.hidden = true;
      (open ?? opener)?.focus({ preventScroll: true });
      box.blur();
    } else if (event.key === "Escape" && document.body.matches(".tracing")) close();
    else if (event.key === "Enter" && event.target === box) stops[1]?.click();
    else if (event.key === "ArrowDown" && inSearch) stops[stops.indexOf(event.target) + 1]?.focus();
    else if (event.key === "ArrowUp" && inSearch) stops[stops.indexOf(event.target) - 1]?.focus();
    else return;
    event.preventDefault();
  }

  document.addEventListener("keydown", pressed);
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a");
    if (event.target !== box) results.hidden = true;
    if (link?.closest("main")) opener = link;
    if (link?.id === "trace-close") {
      event.preventDefault();
      close();
    } else if (link?.getAttribute("href") === location.hash) setTimeout(show);
  });
  box.addEventListener("input", search);
  box.addEventListener("focus", search);
  byId("trace-back").addEventListener("click", () => history.back());
  byId("trace-copy").addEventListener("click", copy);
  addEventListener("hashchange", moved);

  document.body.classList.add("scripted");
  box.parentNode.hidden = byId("trace-back").hidden = false;
  history.replaceState({ depth }, "");
  show();
  // A link that was sent opens with the sheet at the place where its number is printed.
  document.querySelector("a.selected")?.scrollIntoView({ block: innerWidth < 896 ? "start" : "center" });
})();
