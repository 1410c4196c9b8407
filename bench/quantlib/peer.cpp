// QuantLib's side of the benchmarks of esg/peer_test.go: the same paths and the same
// calibration. Prints one line for each, with its CPU time in nanoseconds.
#include <ql/indexes/iborindex.hpp>
#include <ql/currencies/europe.hpp>
#include <ql/math/optimization/levenbergmarquardt.hpp>
#include <ql/math/randomnumbers/rngtraits.hpp>
#include <ql/methods/montecarlo/pathgenerator.hpp>
#include <ql/models/shortrate/calibrationhelpers/swaptionhelper.hpp>
#include <ql/models/shortrate/onefactormodels/hullwhite.hpp>
#include <ql/pricingengines/swaption/jamshidianswaptionengine.hpp>
#include <ql/processes/hullwhiteprocess.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/time/calendars/nullcalendar.hpp>
#include <ql/time/daycounters/simpledaycounter.hpp>

#include <cstdio>
#include <ctime>

using namespace QuantLib;

static double nanoseconds() { return 1e9 * std::clock() / CLOCKS_PER_SEC; }

// 50 annual steps, with the deflator at each date by the trapezoid rule.
template <class Random>
static void paths(const char* name, const Handle<YieldTermStructure>& curve, bool bridge) {
    const int years = 50, count = 1 << 15;
    auto process = ext::make_shared<HullWhiteProcess>(curve, 0.03, 0.008);
    PathGenerator<typename Random::rsg_type> generator(process, years, years, Random::make_sequence_generator(years, 1), bridge);
    double start = nanoseconds(), sum = 0;
    for (int n = 0; n < count; n++) {
        const Path& rate = generator.next().value;
        double deflator = 1;
        for (int t = 0; t < years; t++) deflator *= std::exp(-(rate[t] + rate[t + 1]) / 2);
        sum += deflator;
    }
    std::printf("%s %.1f ns/step, mean deflator %.4f\n", name, (nanoseconds() - start) / count / years, sum / count);
}

// 24 swaptions, from one start. Building the instruments is not timed.
static void calibration(const Handle<YieldTermStructure>& curve) {
    SimpleDayCounter days;
    auto index = ext::make_shared<IborIndex>("annual", 1 * Years, 0, EURCurrency(), NullCalendar(), Unadjusted, false, days, curve);
    auto model = ext::make_shared<HullWhite>(curve, 0.03, 0.008);
    std::vector<ext::shared_ptr<CalibrationHelper>> helpers;
    for (int expiry : {1, 2, 5, 10, 15, 20})
        for (int tenor : {2, 5, 10, 20}) {
            Handle<Quote> volatility(ext::make_shared<SimpleQuote>(0.0078 - 0.00006 * expiry - 0.00005 * tenor));
            auto helper = ext::make_shared<SwaptionHelper>(expiry * Years, tenor * Years, volatility, index, 1 * Years, days, days, curve,
                                                           BlackCalibrationHelper::RelativePriceError, Null<Real>(), 1.0, Normal);
            helper->setPricingEngine(ext::make_shared<JamshidianSwaptionEngine>(model));
            helper->marketValue();
            helpers.push_back(helper);
        }
    const int count = 20;
    double start = nanoseconds();
    for (int n = 0; n < count; n++) {
        model->setParams(Array{0.03, 0.008});
        LevenbergMarquardt method;
        model->calibrate(helpers, method, EndCriteria(400, 100, 1e-8, 1e-8, 1e-8));
    }
    std::printf("Calibrate/HullWhite %.0f ns/op, reversion %.6f, volatility %.7f\n", (nanoseconds() - start) / count, model->params()[0], model->params()[1]);
}

int main() {
    Date today(15, January, 2025);
    Settings::instance().evaluationDate() = today;
    Handle<YieldTermStructure> curve(ext::make_shared<FlatForward>(today, 0.03, SimpleDayCounter()));
    paths<LowDiscrepancy>("Paths/sobol", curve, true);
    paths<PseudoRandom>("Paths/plain", curve, false);
    calibration(curve);
}
