// The C++ filters that ours are timed against: fixed sizes, no heap, one channel so no matrix inverse,
// the short form of the covariance update, and the step inlined into the loop over the samples.
#include <Eigen/Dense>

namespace {

template <int N>
struct Model {
    using Vector = Eigen::Matrix<double, N, 1>;
    using Matrix = Eigen::Matrix<double, N, N>;

    // Symmetric or not, the numbers arrive column by column: A, Q, P0, c, x0, K, then r, success and gate.
    explicit Model(const double* numbers)
        : a(numbers), q(numbers + N * N), p0(numbers + 2 * N * N),
          c(numbers + 3 * N * N), x0(numbers + 3 * N * N + N), settledGain(numbers + 3 * N * N + 2 * N),
          r(numbers[3 * N * N + 3 * N]), success(numbers[3 * N * N + 3 * N + 1]), gate(numbers[3 * N * N + 3 * N + 2]) {}

    const Matrix a, q, p0;
    const Vector c, x0, settledGain;
    const double r, success, gate;
};

// A Kalman filter that skips NaN. With a gate it also skips outliers; with silent failures it is the SCOO.
template <int N, bool Gated, bool FailsSilently>
void filter(const double* numbers, const double* readings, double* positions, int count) {
    const Model<N> model(numbers);
    const typename Model<N>::Vector c = model.success * model.c;
    typename Model<N>::Vector x = model.x0;
    typename Model<N>::Matrix p = model.p0;
    typename Model<N>::Matrix moment = p + x * x.transpose();
    for (int k = 0; k < count; ++k) {
        const typename Model<N>::Vector pc = p * c;
        double variance = c.dot(pc) + model.r;
        if constexpr (FailsSilently) {
            variance += model.success * (1 - model.success) * model.c.dot(moment * model.c);
            moment = model.a * moment * model.a.transpose() + model.q;
        }
        const double innovation = readings[k] - c.dot(x);
        if (Gated ? innovation * innovation < model.gate * model.gate * variance : innovation == innovation) {
            const typename Model<N>::Vector gain = pc / variance;
            x += gain * innovation;
            p.noalias() -= gain * pc.transpose();
        }
        positions[k] = x[0];
        x = model.a * x;
        p = model.a * p * model.a.transpose() + model.q;
    }
}

// The floor: one fixed gain, prediction and update merged, and no check of any kind.
template <int N>
void fixedGain(const double* numbers, const double* readings, double* positions, int count) {
    const Model<N> model(numbers);
    const typename Model<N>::Matrix closed = model.a - model.settledGain * (model.success * model.c.transpose() * model.a);
    typename Model<N>::Vector x = model.x0;
    for (int k = 0; k < count; ++k) {
        x = closed * x + model.settledGain * readings[k];
        positions[k] = x[0];
    }
}

// Blom and Bar-Shalom's interacting multiple models, for rest, steady and sudden motion, with a gate. Like ours it weighs
// them by Student's t, which is cheaper than an exponential. It is told the sensor's noise, and so has none to learn.
void mixture(const double* numbers, const double* readings, double* positions, int count) {
    using Vector = Eigen::Vector2d;
    using Matrix = Eigen::Matrix2d;
    constexpr int M = 3;
    const Model<2> model(numbers);
    const double r = model.r, ends[M] = {0.006, 0.02, 0.06};
    const Matrix moving{{1, 1}, {0, 1}}, shaken{{1.0 / 3, 0.5}, {0.5, 1}}, still{{1, 0}, {0, 0}};
    const Matrix a[M] = {still, moving, moving}, q[M] = {1e-5 * r * still, 2e-3 * r * shaken, r * shaken};
    Eigen::Matrix3d change{{2, ends[1], 2 * ends[2] / 3}, {ends[0], 2, 4 * ends[2] / 3}, {ends[0], ends[1], 2}};
    for (int i = 0; i < M; ++i) change.col(i) /= change.col(i).sum();

    Eigen::Vector3d weight = Eigen::Vector3d::Constant(1.0 / M);
    Vector x[M] = {model.x0, model.x0, model.x0};
    Matrix p[M] = {model.p0, model.p0, model.p0};
    for (int k = 0; k < count; ++k) {
        const Eigen::Vector3d prior = change * weight;
        Vector mixedX[M];
        Matrix mixedP[M];
#pragma GCC unroll 3
        for (int j = 0; j < M; ++j) {
            const Eigen::Vector3d share = change.row(j).transpose().cwiseProduct(weight) * (1 / prior[j]);
            mixedX[j] = share[0] * x[0] + share[1] * x[1] + share[2] * x[2];
            mixedP[j].setZero();
#pragma GCC unroll 3
            for (int i = 0; i < M; ++i) {
                const Vector apart = x[i] - mixedX[j];
                mixedP[j] += share[i] * (p[i] + apart * apart.transpose());
            }
        }

        Eigen::Array3d innovation, variance;
#pragma GCC unroll 3
        for (int j = 0; j < M; ++j) {
            x[j] = a[j] * mixedX[j];
            p[j] = a[j] * mixedP[j] * a[j].transpose() + q[j];
            innovation[j] = readings[k] - x[j][0];
            variance[j] = p[j](0, 0) + r;
        }

        const Eigen::Array3d inverse = variance.inverse(), surprise = innovation.square() * inverse;
        weight = prior;
        if ((surprise < model.gate * model.gate).any()) {
            weight = prior.array() * (5 / (5 + surprise)).cube() * inverse.sqrt();
            weight *= 1 / weight.sum();
#pragma GCC unroll 3
            for (int j = 0; j < M; ++j) {
                const Vector pc = p[j].col(0), gain = pc * inverse[j];
                x[j] += gain * innovation[j];
                p[j].noalias() -= gain * pc.transpose();
            }
        }
        positions[k] = weight[0] * x[0][0] + weight[1] * x[1][0] + weight[2] * x[2][0];
    }
}

}

#define EXPORT(name, ...) \
    extern "C" void name(const double* numbers, const double* readings, double* positions, int count) { __VA_ARGS__(numbers, readings, positions, count); }

EXPORT(scoo2, filter<2, false, true>)
EXPORT(scoo4, filter<4, false, true>)
EXPORT(gated2, filter<2, true, false>)
EXPORT(kalman2, filter<2, false, false>)
EXPORT(mixture2, mixture)
EXPORT(fixed2, fixedGain<2>)
