// How a section quotes the comparison that its notebook saved among its values.
#import "style.typ": *

#let entry(application, id) = application.comparison.numbers.find(number => number.id == id)

/// Whether the notebook ran on the source's own series, so that numbers can be compared.
#let is-compared(application) = application.comparison.origin != "substitute"

/// Our value of a published number, to the source's decimals unless others are asked for.
#let ours(application, id, digits: auto) = {
  let number = entry(application, id)
  if number.computed == none { return "undefined" }
  num(number.computed, digits: if digits == auto { number.digits } else { digits })
}

#let published(application, id) = entry(application, id).published.replace("-", "−")

/// Our value when we compute as the source appears to have done.
#let with-cause(application, id) = {
  let number = entry(application, id)
  num(number.cause.computed, digits: number.digits)
}

#let has-cause(application, id) = entry(application, id).cause != none

#let tally(application) = {
  let (numbers, counts) = application.comparison
  [We match #counts.matches of the #numbers.len() published numbers. We can demonstrate a cause for #counts.explained of the differences, and none for #counts.unexplained]
}

/// Warns the reader when the data are not exactly those of the source.
#let data-notice(application) = {
  let (origin, data) = application.comparison
  if origin == "substitute" {
    notice[*These are not the source's data.* They were not at hand when this paper was built, so this section runs the same analysis on #data. Nothing in it is compared with published results. `docs/replication.md` says how to get the real file.]
  } else if origin == "other-vintage" {
    notice[*This is another vintage of the data* than the one on which the source was replicated. Revised values may account for differences below.]
  }
}

/// An ISO date as "March 2020".
#let month(date) = {
  let (year, month, ..) = date.split("-").map(int)
  datetime(year: year, month: month, day: 1).display("[month repr:long] [year]")
}
