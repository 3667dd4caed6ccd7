#import "../style.typ": *
#import "../comparison.typ": *

= The two applications, number by number <comparisons>

A number _matches_ if ours is less than one unit of its last printed digit away. It _differs for a stated cause_ if we can name something that the authors may have done otherwise, and doing the same gives a match or closes nine tenths of the gap. The last column shows our number in that case. Any other difference is _unexplained_.

#set table(inset: (x: 5pt, y: 2.6pt))
#for name in ("vix", "ibm") {
  data-notice(values(name))
  result-table(name + "/comparison", long: true, size: 8.5pt)
  pagebreak(weak: true)
}
