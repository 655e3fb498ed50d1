export var Band;
(function (Band) {
    Band[Band["Low"] = 0] = "Low";
    Band[Band["High"] = 1] = "High";
})(Band || (Band = {}));
export function tax(amount, band) {
    const rate = band === Band.High ? 0.2 : 0.1;
    return amount * rate;
}
tax(50, Band.High);
//# sourceMappingURL=tax.js.map