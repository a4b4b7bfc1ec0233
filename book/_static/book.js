// Whatever may scroll sideways must be reachable by keyboard.
document.addEventListener("DOMContentLoaded", () => {
  for (const box of document.querySelectorAll("article :is(pre, div.math, .pst-scrollable-table-container)")) {
    box.tabIndex = 0;
  }
});
