const search = document.getElementById("_search");
const details = document.getElementById("_details");
const entries = [...document.querySelectorAll("nav a")].map((link) => ({
  link,
  target: document.getElementById(link.getAttribute("href").slice(1)),
}));

const folds = [...document.querySelectorAll("nav details")];
let wereOpen = null;

function unfold(link) {
  for (let it = link.closest("details"); it; it = it.parentNode.closest("details")) it.open = true;
}

// An entry matches if its title, population or row labels hold every word. Titles that match come first on Enter.
function filter() {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const holdsAll = (text) => words.every((word) => text.toLowerCase().includes(word));
  const found = entries.filter((entry) => {
    const own = entry.target.querySelectorAll("h1, h2, .about, tbody th");
    entry.text ??= [entry.link, ...own].map((it) => it.textContent).join(" ");
    return holdsAll(entry.text);
  });
  // The chapters and parents of what was found stay in the list, and open. They fold again afterwards.
  wereOpen ??= folds.map((it) => it.open);
  for (const { link } of entries) link.closest("li").hidden = true;
  for (const { link } of found) {
    for (let it = link.closest("li"); it; it = it.parentNode.closest("li")) it.hidden = false;
  }
  folds.forEach((it, number) => (it.open = words.length > 0 || wereOpen[number]));
  if (!words.length) wereOpen = null;
  document.getElementById("_found").textContent = words.length ? `${found.length} found` : "";
  const exact = found.find((entry) => entry.target.id.toLowerCase() === words.join(" "));
  return exact ?? found.find((entry) => holdsAll(entry.link.textContent)) ?? found[0];
}
search.addEventListener("input", filter);
search.addEventListener("keydown", (event) => event.key === "Enter" && filter()?.link.click());
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") details.hidden = true;
  if (event.key === "/" && event.target !== search) {
    event.preventDefault();
    search.focus();
  }
});

function follow() {
  const entry = entries.find(({ link }) => link.hash === location.hash);
  if (entry) unfold(entry.link);
}
addEventListener("hashchange", follow);
follow();
document.querySelector("nav").addEventListener("click", (event) => event.target.closest("a") && unfold(event.target));

const inView = new IntersectionObserver(
  (changes) => {
    for (const change of changes) {
      const { link } = entries.find((entry) => entry.target === change.target);
      link.classList.toggle("current", change.isIntersecting);
    }
  },
  { root: document.querySelector("main"), rootMargin: "-10% 0px -89% 0px" },
);
entries.forEach((entry) => inView.observe(entry.target));

function reveal(event) {
  const cell = event.target.closest("[data-r]");
  if (event.target.closest("#_details")) return;
  details.hidden = !cell;
  if (!cell) return;
  const add = (tag, text) => (details.appendChild(document.createElement(tag)).textContent = text);
  const results = cell.dataset.r.split(" ").map((it) => it.split(":"));
  details.replaceChildren();
  for (const [number, value] of results) add("div", `${statistics[number][0]} = ${value || "NE"}`);
  for (const method of new Set(results.map(([number]) => statistics[number][1]))) if (method) add("p", method);
  const box = cell.getBoundingClientRect();
  const below = box.bottom + details.offsetHeight < innerHeight;
  details.style.left = `${Math.max(0, Math.min(box.left, innerWidth - details.offsetWidth - 20))}px`;
  details.style.top = `${below ? box.bottom : box.top - details.offsetHeight}px`;
}
document.addEventListener("click", reveal);
document.querySelector("main").addEventListener("scroll", () => (details.hidden = true));
addEventListener("beforeprint", () => document.querySelectorAll("img").forEach((image) => (image.loading = "eager")));
