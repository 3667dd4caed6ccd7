#import "../style.typ": *

= The simulation tables <simulation-tables>

== Ahlgren, Back and Teräsvirta

The column _transitions_ gives the number under the null, and LMr is the robust statistic.

#result-table("drift-simulations/size", size: 7.5pt)
#result-table("drift-simulations/power", size: 7.5pt)
#result-table("drift-simulations/misses", long: true, size: 8pt)

== Halunga and Orme

H, M and L are GARCH(1,1) models with $(alpha, beta)$ equal to (0.09, 0.9), (0.05, 0.9) and (0.05, 0.75). The number beside GJR and STGARCH is the coefficient of asymmetry. A dash marks an illegible cell.

#for name in ("size", "power", "wrong-mean") { result-table("asymmetry-simulations/" + name, size: 8pt) }
#result-table("asymmetry-simulations/misses", long: true, size: 8pt)

== Ketterer and Holzmann

The intercepts, the scales and the autoregressive coefficient are (−0.1, 0.1), (1, 2) and 0.5 in their Tables 5 and 6; (−1, 1), (1, 1.1) and 0.3 in Tables 7 and 8; and (−0.7, 0.7), (1.8, 1) and 0.5 in Tables 9 and 10. The columns p12 and p21 give the probabilities of leaving each regime.

#for number in range(1, 11) {
  result-table("regime-simulations/table-" + str(number), size: if number == 9 { 7pt } else { 8pt })
}
#result-table("regime-simulations/misses", long: true, size: 8pt)
