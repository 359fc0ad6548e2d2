import { find, findAs } from './dom.js';
import { clamp } from './numbers.js';

/**
 * The map's slider and its Play button.
 * @param {number[]} years
 * @param {(index: number) => void} showYear
 */
export function connectSlider(years, showYear) {
  const slider = findAs('#year', HTMLInputElement);
  const shown = findAs('#year-shown', HTMLOutputElement);
  const play = find('#play');
  let timer = 0;

  /** @param {number} index */
  function show(index) {
    slider.valueAsNumber = index;
    shown.value = `Year ${years[index]}`;
    slider.setAttribute('aria-valuetext', shown.value);
    showYear(index);
  }

  function pause() {
    clearInterval(timer);
    timer = 0;
    play.textContent = 'Play';
  }

  const advance = () => (slider.value === slider.max ? pause() : show(slider.valueAsNumber + 1));
  slider.addEventListener('input', () => {
    pause();
    show(slider.valueAsNumber);
  });
  play.addEventListener('click', () => {
    if (timer) return pause();
    if (slider.value === slider.max) show(0);
    play.textContent = 'Pause';
    timer = setInterval(advance, clamp(6000 / years.length, 120, 600));
  });
  slider.max = String(years.length - 1);
  find('#years').hidden = false;
  show(years.length - 1);
}
