/** The discrete Fourier transform of a fixed length, a power of two, in place (Cooley and Tukey 1965). */
export function createFourierTransform(length: number): (real: Float64Array, imaginary: Float64Array) => void {
  const angles = Float64Array.from({ length: length / 2 }, (_, i) => (-2 * Math.PI * i) / length);
  const [cosines, sines] = [angles.map(Math.cos), angles.map(Math.sin)];
  const reversed = new Int32Array(length);
  for (let i = 1; i < length; i++) reversed[i] = (reversed[i >> 1] >> 1) | (i & 1 ? length >> 1 : 0);

  function reorder(values: Float64Array): void {
    for (let i = 0; i < length; i++) {
      if (i >= reversed[i]) continue;
      const value = values[i];
      values[i] = values[reversed[i]];
      values[reversed[i]] = value;
    }
  }

  return (real, imaginary) => {
    reorder(real);
    reorder(imaginary);
    for (let half = 1, stride = length >> 1; half < length; half <<= 1, stride >>= 1) {
      for (let offset = 0; offset < half; offset++) {
        const cosine = cosines[offset * stride];
        const sine = sines[offset * stride];
        for (let low = offset, high = offset + half; low < length; low += 2 * half, high += 2 * half) {
          const rotatedReal = cosine * real[high] - sine * imaginary[high];
          const rotatedImaginary = cosine * imaginary[high] + sine * real[high];
          real[high] = real[low] - rotatedReal;
          imaginary[high] = imaginary[low] - rotatedImaginary;
          real[low] += rotatedReal;
          imaginary[low] += rotatedImaginary;
        }
      }
    }
  };
}
