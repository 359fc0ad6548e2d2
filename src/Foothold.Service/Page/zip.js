// The service takes a zip, so loose files are packed into one, uncompressed.
async function zipped(files) {
  const table = Uint32Array.from({ length: 256 }, (_, crc) => { for (let bit = 0; bit < 8; bit++) crc = crc >>> 1 ^ (crc & 1) * 0xedb88320; return crc; });
  const halves = (...numbers) => Uint8Array.from(numbers.flatMap(number => [number & 255, number >> 8 & 255]));
  const whole = number => [number & 0xffff, number >>> 16];
  const body = [], index = [];
  for (const file of files) {
    const bytes = new Uint8Array(await file.arrayBuffer()), name = new TextEncoder().encode(file.name);
    const crc = ~bytes.reduce((sum, byte) => table[(sum ^ byte) & 255] ^ sum >>> 8, -1);
    const entry = [20, 0x800, 0, 0, 0x21, ...whole(crc), ...whole(bytes.length), ...whole(bytes.length), name.length, 0];
    index.push(halves(0x4b50, 0x0201, 20, ...entry, 0, 0, 0, 0, 0, ...whole(new Blob(body).size)), name);
    body.push(halves(0x4b50, 0x0403, ...entry), name, bytes);
  }
  return new Blob([...body, ...index, halves(0x4b50, 0x0605, 0, 0, files.length, files.length, ...whole(new Blob(index).size), ...whole(new Blob(body).size), 0)]);
}
