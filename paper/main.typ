#import "style.typ": *

#show: article.with(title: "Drift, asymmetry or regimes? Replicating three specification tests for volatility models")

#include "sections/introduction.typ"
#include "sections/vix.typ"
#include "sections/ibm.typ"

#bibliography("references.yml", title: "References", style: "chicago-author-date")

#show: appendices
#include "sections/comparisons.typ"
