// The libraries in the folder Vendor, which page.liquid loads first.

export const leaflet = /** @type {typeof import('leaflet')} */ (Reflect.get(globalThis, 'L'));
export const zipping = /** @type {typeof import('fflate')} */ (Reflect.get(globalThis, 'fflate'));
