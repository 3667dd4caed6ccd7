// Each family registers as its file loads. A module that builds models from JSON imports this one.
import './means/arma.js';
import './means/setar.js';
import './means/star.js';
import './own/likelihood-model.js';
import './own/mean-model.js';
import './own/variance-model.js';
import './switching/mixture-model.js';
import './switching/switching-model.js';
import './variance/aparch.js';
import './variance/egarch.js';
import './variance/garch.js';
import './variance/gjr.js';
import './variance/stgarch.js';
import './variance/tgarch.js';
import './volatility/least-squares-model.js';
