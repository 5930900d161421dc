// Keeps an importance in words and its weight under Advanced in step. The server does not rely on it.
"use strict";

document.addEventListener("input", ({ target }) => {
  if (target.matches("input.importance")) {
    const { number, openedWith, weight } = target.dataset;
    const buttons = [...target.form.elements[target.name]];
    const wasChosen = openedWith !== "" && nearest(buttons, Number(openedWith)) === target;
    target.form.elements[number].value = wasChosen ? openedWith : weight;
  } else if (target.type === "number" && target.value !== "") {
    const buttons = [...(target.form?.querySelectorAll("input.importance") ?? [])];
    const button = nearest(buttons.filter(({ dataset }) => dataset.number === target.name), target.valueAsNumber);
    if (button) button.checked = true;
  }
});

// As Scale.level in scheduling/catalogue/importance.py. The buttons run from the heaviest down.
function nearest(buttons, weight) {
  const levels = buttons.filter(({ dataset }) => dataset.weight !== "" && (dataset.weight !== "0" || weight === 0));
  if (weight === 0) return levels.at(-1);
  return levels.find(({ dataset }, place) => weight * weight >= dataset.weight * (levels[place + 1]?.dataset.weight ?? 0));
}
