// Makes a list of incidents lead to the plots and back, and lets a long one be searched.
(() => {
  "use strict";
  const SEARCHED_FROM = 15;
  const shown = Object.assign(document.createElement("div"), { id: "shown" });

  function show(link) {
    const item = link.closest("li");
    const place = document.getElementById(link.hash.slice(1));
    const back = Object.assign(document.createElement("a"), { href: "#" + item.id, textContent: "Back to the list" });
    const words = item.lastElementChild.cloneNode(true);
    words.querySelector("details")?.setAttribute("open", "");
    shown.replaceChildren("The dashed line is at " + Number(link.dataset.time).toFixed(6) + " s. ", back, item.querySelector("b").cloneNode(true), words);
    place.open = true;
    place.firstElementChild.after(shown);
    window.showMoment(link.dataset.group, Number(link.dataset.time), place);
  }

  function addSearch(list) {
    const items = [...list.children].map((item) => ({ item, text: (item.className + " " + item.textContent).toLowerCase() }));
    const box = Object.assign(document.createElement("input"), { type: "search", placeholder: "Show only: a task, a core, a word", ariaLabel: "Search the incidents" });
    const count = Object.assign(document.createElement("span"), { className: "note" });
    const filter = () => {
      for (const { item, text } of items) item.hidden = !text.includes(box.value.trim().toLowerCase());
      count.textContent = " " + items.filter(({ item }) => !item.hidden).length + " of " + items.length;
    };
    box.addEventListener("input", filter);
    // A link must not lead to an incident that the search has hidden.
    document.addEventListener("click", (event) => {
      const target = event.target.closest("a")?.hash;
      if (target && document.getElementById(target.slice(1))?.hidden) {
        box.value = "";
        filter();
      }
    });
    list.before(box, count);
    filter();
  }

  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[data-time]");
    if (link) show(link);
  });
  for (const list of document.querySelectorAll(".incidents")) {
    if (list.children.length >= SEARCHED_FROM) addSearch(list);
  }
})();
