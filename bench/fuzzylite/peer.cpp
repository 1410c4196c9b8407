// Times FuzzyLite on an FLL file, at its default resolution, as fuzzy's BenchmarkEvaluate times
// the Go engine. Standard input has one case a line: the inputs, then the exact output.
// Prints the processor time of one evaluation in nanoseconds, and the largest error.
#include <fl/Headers.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <iostream>
#include <memory>
#include <vector>

int main(int argc, char** argv) {
    if (argc != 2) {
        std::fprintf(stderr, "usage: peer FILE.fll < cases\n");
        return 2;
    }
    std::unique_ptr<fl::Engine> engine(fl::FllImporter().fromFile(argv[1]));
    fl::OutputVariable* output = engine->getOutputVariable(0);
    output->setDefuzzifier(new fl::Centroid);
    const std::size_t inputs = engine->numberOfInputVariables();

    std::vector<double> cases;
    for (double x; std::cin >> x;) cases.push_back(x);
    if (cases.empty() || cases.size() % (inputs + 1) != 0) {
        std::fprintf(stderr, "want %zu numbers a case\n", inputs + 1);
        return 1;
    }

    long evaluations = 0;
    double worst = 0;
    const std::clock_t start = std::clock();
    while (std::clock() - start < CLOCKS_PER_SEC) {
        for (std::size_t at = 0; at < cases.size(); at += inputs + 1, evaluations++) {
            for (std::size_t i = 0; i < inputs; i++) engine->getInputVariable(i)->setValue(cases[at + i]);
            engine->process();
            const double error = std::abs(output->getValue() - cases[at + inputs]);
            worst = std::isnan(error) ? INFINITY : std::max(worst, error);
        }
    }
    std::printf("%.0f %.2g\n", 1e9 * (std::clock() - start) / CLOCKS_PER_SEC / evaluations, worst);
}
