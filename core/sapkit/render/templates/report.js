const search = document.getElementById("_search");
const details = document.getElementById("_details");
const entries = [...document.querySelectorAll("nav a")].map((link) => ({
  link,
  target: document.getElementById(link.getAttribute("href").slice(1)),
}));

// An entry matches if its title, population or row labels hold every word. Titles that match come first on Enter.
function filter() {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const holdsAll = (text) => words.every((word) => text.toLowerCase().includes(word));
  for (const entry of entries) {
    entry.text ??= [...entry.target.querySelectorAll("h2, .about, tbody th")].map((it) => it.textContent).join(" ");
    entry.link.parentNode.hidden = !holdsAll(entry.text);
  }
  const found = entries.filter((entry) => !entry.link.parentNode.hidden);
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
