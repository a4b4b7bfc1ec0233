document.addEventListener("DOMContentLoaded", () => {
  // An equation may scroll sideways, so it must be reachable by keyboard.
  for (const equation of document.querySelectorAll("article div.math")) equation.tabIndex = 0;
  // The bibliography is marked as a list, but its entries are not marked as items.
  for (const entry of document.querySelectorAll(".citation-list > .citation")) {
    entry.setAttribute("role", "listitem");
  }
});
