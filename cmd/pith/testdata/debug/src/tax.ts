export enum Band { Low, High }

export function tax(amount: number, band: Band): number {
  const rate: number = band === Band.High ? 0.2 : 0.1; // rate
  return amount * rate; // product
}
