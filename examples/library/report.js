import { Sample } from "stats";

export function summary(values) {
  const sample = values instanceof Sample ? values : new Sample(values);
  return `n=${sample.size} median=${sample.quantile(0.5)} max=${sample.quantile(1)}`;
}
