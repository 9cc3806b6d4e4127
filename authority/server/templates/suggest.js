// Suggestions while typing. The form works without them.
const box = document.getElementById("q");
const list = Object.assign(document.createElement("ul"), { id: "suggestions", role: "listbox", hidden: true });
let chosen = -1, asked = 0;
box.form.append(list);
Object.assign(box, { role: "combobox", ariaAutoComplete: "list", ariaExpanded: "false" });
box.setAttribute("aria-controls", list.id);

function show(hits) {
  list.replaceChildren(...hits.map((hit, at) => {
    const row = Object.assign(document.createElement("li"), { id: `hit${at}`, role: "option" });
    row.append(hit.text, " ", Object.assign(document.createElement("small"), { textContent: hit.hint }));
    row.addEventListener("mousedown", () => location.assign(hit.href));
    return row;
  }));
  list.hidden = !hits.length;
  box.ariaExpanded = String(!list.hidden);
  choose(-1);
}

function choose(at) {
  chosen = at;
  [...list.children].forEach((row, n) => { row.ariaSelected = String(n === at); });
  box.setAttribute("aria-activedescendant", list.children[at]?.id ?? "");
}

box.addEventListener("input", async () => {
  const turn = ++asked;
  const reply = await fetch(new URL(`suggest?${new URLSearchParams(new FormData(box.form))}`, box.form.action));
  const hits = reply.ok ? await reply.json() : [];
  if (turn === asked) show(hits);
});
box.addEventListener("blur", () => { asked++; show([]); });
box.addEventListener("keydown", (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (list.hidden) return;
  if (step) choose(Math.max(-1, Math.min(chosen + step, list.children.length - 1)));
  else if (event.key === "Escape") show([]);
  else if (event.key === "Enter" && chosen >= 0) list.children[chosen].dispatchEvent(new Event("mousedown"));
  else return;
  event.preventDefault();
});
