#import "style.typ": *

#show: article.with(title: "Drift, asymmetry or regimes? Replicating three specification tests for volatility models")

#include "sections/introduction.typ"

#bibliography("references.yml", title: "References", style: "chicago-author-date")
