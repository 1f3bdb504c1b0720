package drivers;

import org.apache.commons.math3.analysis.polynomials.PolynomialsUtils;

/** Two threads ask for polynomials of growing degree. */
public final class MathPolynomials {

    public static void main(String[] args) throws Exception {
        TwoThreads.together(round -> PolynomialsUtils.createChebyshevPolynomial(round / 2));
    }
}
