export default async function (rx) {
  const all = (source) => rx.lastValueFrom(source.pipe(rx.materialize(), rx.map((n) => [n.kind, n.value ?? n.error?.name]), rx.toArray()));
  const numbers = rx.range(1, 20), replay = new rx.ReplaySubject(2), timed = [], clock = new rx.VirtualTimeScheduler();
  numbers.subscribe(replay);
  rx.interval(10, clock).pipe(
    rx.take(30), rx.switchMap((n) => rx.of(n).pipe(rx.delay(n % 4 * 5, clock))), rx.throttleTime(25, clock), rx.bufferTime(100, clock),
  ).subscribe((values) => timed.push([clock.now(), values]));
  clock.flush();
  return [timed, rx.NotificationKind, await Promise.all([
    numbers.pipe(rx.filter((n) => n % 2), rx.scan((a, b) => a + b), rx.pairwise()),
    numbers.pipe(rx.groupBy((n) => n % 3), rx.mergeMap((group) => group.pipe(rx.toArray()))),
    rx.zip(numbers, rx.from("abc")), rx.combineLatest({ a: new rx.BehaviorSubject(1).pipe(rx.first()), b: numbers }),
    rx.concat(rx.of(1), rx.throwError(() => new RangeError())).pipe(rx.retry(2)), rx.EMPTY.pipe(rx.first()), replay,
    rx.forkJoin([Promise.resolve(1), numbers.pipe(rx.share(), rx.observeOn(rx.asapScheduler))]),
    rx.from((async function* () { yield 1; yield 2; })()).pipe(rx.concatMap((n) => rx.timer(1).pipe(rx.map(() => n)))),
  ].map(all))];
}
