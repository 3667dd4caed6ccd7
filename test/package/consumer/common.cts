// A CommonJS module that uses the installed package: this import compiles to require().
import { fit, gjr, logReturns, sp500 } from 'volspec';

const leverage: number = fit(gjr(), logReturns(sp500())).params.gamma1;
if (!(leverage > 0)) throw new Error(`The S&P 500 shows no leverage effect: ${leverage}.`);
