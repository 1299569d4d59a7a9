// Pointing, dragging, panning and zooming on the diagram. The server draws it, and decides what fits.
"use strict";
window.sheet = (() => {
  const DRAG_FROM = 4; // px that the pointer must move
  const CONTROLS = ".inspector :is(input, button)";
  const view = { x: 0, y: 0, scale: 1, isFitted: true };
  let freeOutlets = [];
  let marks = { selected: null, stale: false, faults: [], warnings: [] };
  let pointed = null; // the unit whose outlets are offered
  let inForm = null; // the control of the form that had the focus last
  let drag = null;
  let size = "";
  let endedAt = 0; // of the last drag, which must not count as a click too

  const one = (selector) => document.querySelector(selector);
  const tell = (...words) => emitEvent("sheet", words);
  const unitOf = (port) => port.slice(0, port.indexOf("."));
  const group = (role, name) =>
    [...document.querySelectorAll(`.sheet [data-${role}]`)].find((g) => g.dataset[role] === name);
  const nameOf = (g) => (g.dataset.unit ? ["unit", g.dataset.unit] : ["stream", g.dataset.stream]);

  function layer(name) {
    let found = one(`.sheet > .${name}`);
    if (!found) {
      found = one(".sheet").appendChild(document.createElement("div"));
      found.className = name;
      if (name === "paper") new ResizeObserver(() => view.isFitted && fit()).observe(one(".sheet"));
    }
    return found;
  }

  function place() {
    layer("paper").style.transform = `translate(${view.x}px, ${view.y}px) scale(${view.scale})`;
    offerPorts();
  }

  function fit() {
    const svg = one(".paper svg");
    const room = one(".sheet").getBoundingClientRect();
    view.isFitted = true;
    if (!svg || !room.width) return;
    const [width, height] = [svg.width.baseVal.value, svg.height.baseVal.value];
    view.scale = Math.min(1.35, (room.width - 16) / width, (room.height - 8) / height);
    view.x = (room.width - width * view.scale) / 2;
    view.y = (room.height - height * view.scale) / 2;
    place();
  }

  function zoom(by, x, y) {
    const room = one(".sheet").getBoundingClientRect();
    const [atX, atY] = x === undefined ? [room.width / 2, room.height / 2] : [x - room.x, y - room.y];
    const step = Math.min(4, Math.max(0.05, view.scale * by)) / view.scale;
    view.scale *= step;
    pan((atX - view.x) * (1 - step), (atY - view.y) * (1 - step));
  }

  function pan(x, y) {
    Object.assign(view, { x: view.x + x, y: view.y + y, isFitted: false });
    place();
  }

  function bringIntoView(g) {
    const [box, room] = [g.getBoundingClientRect(), one(".sheet").getBoundingClientRect()];
    const x = Math.max(0, room.left - box.left) - Math.max(0, box.right - room.right);
    const y = Math.max(0, room.top - box.top) - Math.max(0, box.bottom - room.bottom);
    if (room.width && (x || y)) pan(x + 30 * Math.sign(x), y + 30 * Math.sign(y));
  }

  function show(svg, outlets) {
    const focused = document.activeElement.closest?.(".paper g");
    freeOutlets = outlets;
    layer("paper").innerHTML = svg; // our own drawing, in which every name is escaped
    const drawn = one(".paper svg");
    drawn?.removeAttribute("style");
    drawn?.setAttribute("role", "group");
    for (const g of document.querySelectorAll(".paper [data-unit], .paper [data-stream]")) {
      g.setAttribute("tabindex", "0");
      g.setAttribute("role", "button");
      g.setAttribute("aria-label", nameOf(g).join(" "));
    }
    const now = drawn?.getAttribute("viewBox");
    if (now !== size && view.isFitted) fit();
    size = now;
    if (focused) (group(...nameOf(focused)) ?? one(".sheet")).focus({ preventScroll: true });
    mark(marks);
  }

  function mark(next) {
    const isNew = JSON.stringify(next.selected) !== JSON.stringify(marks.selected);
    marks = next;
    one(".sheet").classList.toggle("solving", marks.stale);
    for (const g of document.querySelectorAll(".paper .selected, .paper .faulty, .paper .warned")) {
      g.removeAttribute("class");
      g.querySelector("title")?.remove();
    }
    for (const [kind, found] of [["warned", marks.warnings], ["faulty", marks.faults]]) {
      for (const [name, text] of found) {
        const g = group("unit", name);
        g?.classList.add(kind);
        g?.appendChild(document.createElementNS(g.namespaceURI, "title")).append(text);
      }
    }
    const selected = marks.selected && group(...marks.selected);
    selected?.classList.add("selected");
    if (isNew) one(".inspector").scrollTop = 0;
    if (selected && isNew) bringIntoView(selected);
    offerPorts();
  }

  // Free outlets stand to the right of the unit that is pointed at, and lit inlets to the left of theirs.
  function offerPorts() {
    const [ports, room] = [layer("ports"), one(".sheet").getBoundingClientRect()];
    const role = drag?.outlet && drag.hasMoved ? "inlet" : "outlet";
    const offered = role === "inlet" ? drag.inlets : freeOutlets.filter((o) => unitOf(o) === pointed);
    const columns = new Map();
    ports.replaceChildren();
    for (const port of offered) {
      const name = unitOf(port);
      const box = group("unit", name)?.querySelector(".hit").getBoundingClientRect();
      if (!box) continue;
      if (!columns.has(name)) {
        const column = ports.appendChild(document.createElement("div"));
        column.className = `${role}s`;
        column.style.left = `${(role === "inlet" ? box.left : box.right) - room.x}px`;
        column.style.top = `${box.y + box.height / 2 - room.y}px`;
        columns.set(name, column);
      }
      const chip = columns.get(name).appendChild(document.createElement("div"));
      chip.className = "port";
      chip.dataset[role] = port;
      chip.textContent = port.slice(name.length + 1).replaceAll("_", " ");
    }
    for (const stub of document.querySelectorAll(".paper [data-inlet]")) {
      stub.classList.toggle("lit", role === "inlet" && offered.includes(stub.dataset.inlet));
    }
  }

  function light(outlet, inlets) {
    if (drag?.outlet !== outlet) return;
    drag.inlets = inlets;
    offerPorts();
  }

  function under(event, selector) {
    const found = document.elementsFromPoint(event.clientX, event.clientY);
    return found.map((each) => each.closest(selector)).find(Boolean);
  }

  function follow(event) {
    const thread = (drag.thread ??= document.body.appendChild(document.createElement("div")));
    const [x, y] = [event.clientX - drag.x, event.clientY - drag.y];
    if (drag.type) {
      thread.className = "ghost";
      thread.textContent = drag.words;
      thread.style.transform = `translate(${event.clientX + 10}px, ${event.clientY + 8}px)`;
      one(".paper .target")?.classList.remove("target");
      under(event, ".paper [data-stream]")?.classList.add("target");
    } else {
      thread.className = "thread";
      thread.style.width = `${Math.hypot(x, y)}px`;
      thread.style.transform = `translate(${drag.x}px, ${drag.y}px) rotate(${Math.atan2(y, x)}rad)`;
    }
  }

  function endDrag() {
    drag?.thread?.remove();
    one(".paper .target")?.classList.remove("target");
    if (drag?.hasMoved) endedAt = performance.now();
    drag = null;
    offerPorts();
  }

  addEventListener("pointerdown", (event) => {
    const at = (selector) => event.target.closest?.(selector);
    if (event.button || !at(".sheet, .palette .type")) return;
    const stream = at("[data-stream]")?.dataset.stream;
    const outlet = at("[data-outlet]")?.dataset.outlet ?? freeOutlets.find((o) => o === stream);
    const [type, words] = [at(".type")?.dataset.type, at(".type")?.textContent];
    drag = { x: event.clientX, y: event.clientY, outlet, type, words, inlets: [], hasMoved: false };
    if (outlet) tell("drag", outlet);
  });

  addEventListener("pointermove", (event) => {
    if (!drag) {
      if (!one(".sheet") || event.target.closest?.(".outlets")) return;
      const unit = event.target.closest?.(".paper [data-unit]")?.dataset.unit ?? null;
      if (unit === pointed) return;
      pointed = unit;
      return offerPorts();
    }
    const [x, y] = [event.clientX - drag.x, event.clientY - drag.y];
    if (!drag.hasMoved && Math.hypot(x, y) < DRAG_FROM) return;
    if (!drag.hasMoved) {
      drag.hasMoved = true;
      offerPorts();
    }
    if (drag.outlet || drag.type) return follow(event);
    Object.assign(drag, { x: event.clientX, y: event.clientY });
    pan(x, y);
  });

  addEventListener("pointerup", (event) => {
    if (!drag) return;
    if (drag.hasMoved && drag.outlet) {
      const unit = under(event, ".paper [data-unit]")?.dataset.unit;
      const inlet =
        under(event, ".sheet [data-inlet]")?.dataset.inlet ??
        drag.inlets.find((each) => unitOf(each) === unit);
      if (inlet) tell("connect", drag.outlet, inlet);
    } else if (drag.hasMoved && drag.type && under(event, ".sheet")) {
      tell("add", drag.type, under(event, ".paper [data-stream]")?.dataset.stream ?? "");
    } else if (!drag.hasMoved && !drag.type) {
      const g = event.target.closest(".paper [data-unit], .paper [data-stream]");
      const inlet = event.target.closest("[data-inlet]")?.dataset.inlet;
      const other = drag.outlet ? ["stream", drag.outlet] : inlet ? ["unit", unitOf(inlet)] : [];
      tell("select", ...(g ? nameOf(g) : other));
    }
    endDrag();
  });
  addEventListener("pointercancel", () => drag && endDrag());

  function add(button) {
    tell("add", button.dataset.type, marks.selected?.[0] === "stream" ? marks.selected[1] : "");
  }

  addEventListener("click", (event) => {
    const button = event.target.closest?.(".palette .type");
    if (button && performance.now() > endedAt + 50) add(button);
  });

  addEventListener("wheel", (event) => {
    if (!event.target.closest?.(".sheet")) return;
    event.preventDefault();
    zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.0015)), event.clientX, event.clientY);
  }, { passive: false });

  // Those whose name has the words come first, and then those whose description has.
  addEventListener("input", (event) => {
    if (!event.target.matches(".search")) return;
    const words = event.target.value.toLowerCase().split(/\s+/);
    const has = (text) => words.every((word) => text.toLowerCase().includes(word));
    for (const button of document.querySelectorAll(".palette .type")) {
      const name = `${button.textContent} ${button.dataset.type}`;
      button.hidden = !has(`${name} ${button.title}`);
      button.style.order = !has(name) ? 2 : name.toLowerCase().startsWith(words[0]) ? 0 : 1;
    }
  });

  // Enter, or leaving a field, ends a step of undo. The value itself is sent first.
  addEventListener("change", (event) => {
    if (one(".sheet") && event.target.closest(".field")) setTimeout(() => tell("typed"));
  }, { capture: true });

  addEventListener("focusin", (event) => {
    if (event.target.matches?.(".paper g:focus-visible")) bringIntoView(event.target);
    if (!event.target.closest?.(".q-dialog, .q-menu")) inForm = event.target.closest?.(CONTROLS);
  });

  // A form that is built anew hands the focus on to the same control, or else keeps it itself.
  new MutationObserver(() => {
    if (!inForm || inForm.isConnected || document.activeElement !== document.body) return;
    const label = (control) => control.getAttribute("aria-label") ?? control.textContent;
    const same = [...document.querySelectorAll(CONTROLS)].find((c) => label(c) === label(inForm));
    (same ?? one(".inspector")).focus({ preventScroll: true });
  }).observe(document, { childList: true, subtree: true });

  function onTheSheet(key, g) {
    const steps = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] };
    if (key in steps) pan(...steps[key]);
    else if ("+=-".includes(key)) zoom(key === "-" ? 0.8 : 1.25);
    else if (key === "0") fit();
    else if ((key === "Enter" || key === " ") && g) tell("select", ...nameOf(g));
    else if (key === "e") one(".inspector input, .inspector button")?.focus();
    else if (key === "Escape") tell("select");
    else if (key === "Delete" || key === "Backspace") tell("delete");
    else return false;
    return true;
  }

  addEventListener("keydown", (event) => {
    if (!one(".sheet") || one(".q-dialog")) return;
    const { key, target } = event;
    const [isTyping, isCommand] = [target.matches("input"), event.ctrlKey || event.metaKey];
    if (isCommand && key === "s") {
      target.dispatchEvent(new Event("change")); // what was just typed is saved too
      setTimeout(() => emitEvent("save"), 50);
    } else if (isCommand && !isTyping && "zZy".includes(key)) tell(key === "z" ? "undo" : "redo");
    else if (isCommand || event.altKey) return;
    else if (key === "/" && !isTyping) one(".search").select();
    else if (key === "Enter" && target.matches(".search")) {
      const found = [...document.querySelectorAll(".palette .type:not([hidden])")];
      if (found.length) add(found.sort((a, b) => a.style.order - b.style.order)[0]);
      target.select();
    } else if (key === "Escape" && drag) endDrag();
    else if (key === "Escape" && !target.closest(".sheet") && !one(".q-menu")) {
      ((marks.selected && group(...marks.selected)) ?? one(".sheet")).focus({ preventScroll: true });
    } else if (!target.closest(".sheet") || !onTheSheet(key, target.closest("g"))) return;
    event.preventDefault();
  });

  // The token has become a cookie, and should not stay in the history.
  const address = new URL(location);
  address.searchParams.delete("token");
  history.replaceState(null, "", address);

  return { show, mark, light, zoom, fit };
})();
