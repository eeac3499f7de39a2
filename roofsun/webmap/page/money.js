// The same sums as roofsun.pv.money, so that visitors can try their own cost and price.

export function appraise(kwp, kwh, selfUse, given) {
  const cost = kwp * Math.max(given.cost - given.subsidy, 0);
  let [earned, presentValue, payback] = [0, 0, null];
  for (let year = 1; year <= given.lifetime; year++) {
    const worth = selfUse * given.price * (1 + given.price_growth) ** year + (1 - selfUse) * given.export_tariff;
    const income = kwh * (1 - given.degradation) ** (year - 1) * worth - kwp * given.cost * given.upkeep;
    const growth = (1 + given.interest) ** year;
    earned += income;
    presentValue += income / growth;
    if ((given.payback === "ruiter" ? earned / growth : presentValue) >= cost) payback ??= year;
  }
  return { cost, payback, npv: presentValue - cost };
}
