#import "../style.typ": *

= Computation <computation>

Every likelihood in this paper is a recursion. One step takes the parameters, a state and an observation, and gives the next state and a log density. The state holds the lagged shocks and variances of a GARCH model, or the predicted regime probabilities of a switching model. We write each step once, in the operations of TensorFlow.js, which differentiates it. The derivatives are chained over time and evaluated in double precision. So scores, Hessians and the variables of the score tests are exact, and none is derived by hand.

These likelihoods can have several maxima. Each fit therefore climbs from several starts, which come from the data by general rules and never from a published estimate. A fit counts as converged only if its gradient and curvature show a maximum within the bounds. Unless we say otherwise, standard errors are of the sandwich form, and a log-likelihood is a sum that includes its constants.
