#import "../style.typ": *
#import "../comparison.typ": *

= Conclusion <conclusion>

#if is-compared(values("vix")) and is-compared(values("ibm")) [
  Both applications replicate in substance. The volatility of the VIX has risen, and IBM's returns move between two lasting regimes of volatility. Nearly all the published numbers can be recovered, though some only with conventions that the sources leave unstated: how a recursion starts, which months make up a sample, and what the columns of a table mean.

  What we add concerns the search more than the tests. In each application a likelihood has a higher peak than the one reported. For IBM that changes some numbers and no decision. For the VIX it leaves open whether the rise was slow or sudden. A bound on a slope is part of a model, and deserves to be reported with a profile of the likelihood.
] else [
  This build shows the methods at work, partly or wholly on substitute data. It cannot say whether the published applications replicate. `docs/replication.md` says how to get their data.
]
