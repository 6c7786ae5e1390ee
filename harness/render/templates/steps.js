// Without scripts, the map shows the final plan and every iteration stays in view.
const steppers = [...document.querySelectorAll(".stepper")].map((stepper) => {
  const slider = stepper.querySelector("input");
  const play = stepper.querySelector(".play");
  let timer = null;
  const go = (step) => {
    slider.value = step;
    const now = +slider.value;
    for (const part of stepper.querySelectorAll("[data-first], [data-last]")) {
      const shown =
        now >= +(part.dataset.first ?? 0) &&
        now <= +(part.dataset.last ?? Infinity);
      if (part instanceof SVGElement)
        part.setAttribute("display", shown ? "inline" : "none");
      else part.hidden = !shown;
    }
    for (const button of stepper.querySelectorAll("[data-step]")) {
      // A button that is disabled would drop the focus.
      button.ariaDisabled =
        slider.value === (button.dataset.step < 0 ? slider.min : slider.max);
    }
    if (slider.value === slider.max) pause();
  };
  const pause = () => {
    clearInterval(timer);
    timer = null;
    play.textContent = "Play";
  };
  const move = (by) => {
    pause();
    go(+slider.value + by);
  };
  play.onclick = () => {
    if (timer) return pause();
    go(slider.value === slider.max ? 1 : +slider.value + 1);
    if (slider.value === slider.max) return;
    play.textContent = "Pause";
    timer = setInterval(() => go(+slider.value + 1), 900);
  };
  for (const button of stepper.querySelectorAll("[data-step]"))
    button.onclick = () => move(+button.dataset.step);
  for (const button of stepper.querySelectorAll("[data-go]")) {
    button.hidden = false;
    button.onclick = () => move(button.dataset.go - slider.value);
  }
  slider.oninput = () => move(0);
  stepper.querySelector(".controls").hidden = false;
  go(slider.max);
  // After Back, a browser may set the slider on its own. Paper gets the final plan.
  addEventListener("pageshow", () => setTimeout(() => move(0)));
  addEventListener("beforeprint", () => move(+slider.max));
  return { stepper, move };
});
document.addEventListener("keydown", (event) => {
  const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (
    !by ||
    event.altKey ||
    event.ctrlKey ||
    event.metaKey ||
    event.target.matches("input, .paper")
  )
    return;
  // On a page of several decks, the keys move the first that has not scrolled away.
  const inView =
    steppers.find(
      ({ stepper }) => stepper.getBoundingClientRect().bottom > 0,
    ) ?? steppers.at(-1);
  inView.move(by);
  event.preventDefault();
});
