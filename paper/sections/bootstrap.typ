#import "../style.typ": *
#let folder = "/paper/monte-carlo/bootstrap/"
#let cells = csv(folder + "results.csv", row-type: dictionary)
#let manifest = json(folder + "manifest.json")
#let cell(dgp, statistic, method) = cells.find(row => (
  (row.dgp, row.statistic, row.method) == (str(dgp), statistic, method)
))
#let field(name, ..key) = float(cell(..key).at(name))
#let rate(..key) = percent(field("rate", ..key))
#let persistence(dgp) = num(field("medianPersistence", dgp, "LM", "bootstrap"), digits: 2)
#let first = cell(1, "LM", "bootstrap")
#let level = percent(float(first.level), digits: 0)

= Does a bootstrap mend the transition test? <bootstrap>

With $T = #first.length$, #cite(<ahlgren>, form: "prose") find that their LM test at the #level level rejects a true GARCH in #percent(field("published", 1, "LM", "asymptotic")) and #percent(field("published", 2, "LM", "asymptotic")) of samples from their two persistent processes, DGPs 1 and 2. A long cluster of volatility passes for a change of level. They do not try a bootstrap, so we do.

In each replication we fit a GARCH(1,1), and draw $B = #first.draws$ series from that fit, with innovations resampled from its standardised residuals. We fit and test each of them as we did the sample. If $k$ of their statistics reach the sample's, the $p$-value is $(k + 1) \/ (B + 1)$. For a statistic whose law is free of the parameters, even so small a $B$ gives the exact level, so any error in size comes from estimating the null. Every fit uses our default search, where the authors start from the true values.

#let entry(dgp, statistic, method) = {
  let figure(name) = num(100 * field(name, dgp, statistic, method), digits: 1)
  [#figure("rate") (#figure("standardError"))]
}
#let columns-of(dgp, statistic) = (
  num(100 * field("published", dgp, statistic, "asymptotic"), digits: 1),
  entry(dgp, statistic, "asymptotic"),
  entry(dgp, statistic, "bootstrap"),
)
#let line-of(dgp, measure) = (
  [DGP #dgp, #measure],
  count(field("replications", dgp, "LM", "bootstrap")),
  ..columns-of(dgp, "LM"),
  ..columns-of(dgp, "LMr"),
)

#[
  #show figure: set text(size: 9pt)
  #figure(kind: table, caption: [Rejections of a constant intercept at the #level level, in percent], {
    table(
      columns: 8, align: (left,) + (right,) * 7, stroke: none,
      table.hline(),
      table.header(
        [], [], table.cell(colspan: 3, align: center)[LM], table.cell(colspan: 3, align: center)[Robust LM],
        [Process], [Samples], ..([Published], $chi^2$, [Bootstrap]) * 2,
      ),
      table.hline(stroke: 0.5pt),
      ..(1, 2, 3).map(dgp => line-of(dgp, "size")).flatten(),
      ..line-of(6, "power"),
      table.hline(),
    )
    block(above: 0.7em, text(size: 0.9em)[
      Monte Carlo errors in brackets. #manifest.failures of #count(manifest.replications) replications failed. Seed #manifest.seed, volspec #manifest.volspec.
    ])
  }) <bootstrap-rates>
]

The bootstrap removes the excess (@bootstrap-rates). The size of the LM test falls from #rate(1, "LM", "asymptotic") to #rate(1, "LM", "bootstrap") in DGP 1, and from #rate(2, "LM", "asymptotic") to #rate(2, "LM", "bootstrap") in DGP 2, and the robust form behaves alike. What error remains is on the cautious side, most clearly in the less persistent DGP 3, where the size is #rate(3, "LM", "bootstrap").

The price is power. DGP 6 is DGP 3 with a small transition. The $chi^2$ test detects it in #rate(6, "LM", "asymptotic") of samples, and the bootstrap in #rate(6, "LM", "bootstrap"). The lower size explains only part of that: a fixed critical value that rejects DGP 3 as often as the bootstrap does has a power of #rate(6, "LM", "size-matched"). Some of the rest is due to our small $B$, and we have not measured how much. But there is also a cause that more draws would not remove. A GARCH mistakes a neglected transition for persistence: the median estimate of $alpha + beta$ is #persistence(3) in DGP 3 and #persistence(6) in DGP 6. So the bootstrap draws from a more persistent null, with larger statistics, just when there is something to find.

In a sample of this length, then, a bootstrap rejection is good evidence of a drift. A failure to reject is weak evidence against one.
