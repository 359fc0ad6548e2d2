// The service takes a zip, so loose files are packed into one, uncompressed.

const crcTable = Uint32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ ((crc & 1) * 0xedb88320);
  return crc;
});

/** @param {Uint8Array} bytes */
const crcOf = bytes => ~bytes.reduce((sum, byte) => crcTable[(sum ^ byte) & 255] ^ (sum >>> 8), -1);

/** @param {...number} numbers Of 16 bits each. They are written with the low byte first. */
const packed = (...numbers) => Uint8Array.from(numbers.flatMap(number => [number & 255, (number >> 8) & 255]));

/** @param {number} number Of 32 bits. */
const halves = number => [number & 0xffff, number >>> 16];

/** @param {BlobPart[]} parts */
const sizeOf = parts => halves(new Blob(parts).size);

/** @param {File[]} files */
export async function zipped(files) {
  /** @type {BlobPart[]} */
  const body = [];
  /** @type {BlobPart[]} */
  const index = [];
  for (const file of files) {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const name = new TextEncoder().encode(file.name);

    // Version 2.0, names in UTF-8, stored, 1 January 1980; then the checksum, both sizes, and the name's length.
    const size = halves(bytes.length);
    const entry = [20, 0x800, 0, 0, 0x21, ...halves(crcOf(bytes)), ...size, ...size, name.length, 0];
    index.push(packed(0x4b50, 0x0201, 20, ...entry, 0, 0, 0, 0, 0, ...sizeOf(body)), name);
    body.push(packed(0x4b50, 0x0403, ...entry), name, bytes);
  }

  const end = packed(0x4b50, 0x0605, 0, 0, files.length, files.length, ...sizeOf(index), ...sizeOf(body), 0);
  return new Blob([...body, ...index, end]);
}
