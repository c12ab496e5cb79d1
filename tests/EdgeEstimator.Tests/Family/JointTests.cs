using EdgeEstimator.Design;
using EdgeEstimator.Joint;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Tests.Family;

public sealed class JointTests
{
    private const string Chain = """
        period = "10 ms"
        [plant]
        kind = "discrete"
        A = [[0.8, 0.5, 0], [0, 0.7, 0.4], [0, 0, 0.6]]
        B = [[0], [1], [0]]
        Q = [[0.01, 0.004, 0], [0.004, 0.02, 0], [0, 0, 0.01]]
        x0 = [1, 0, -1]
        P0 = [[0.3, 0.1, 0], [0.1, 0.2, 0], [0, 0, 0.1]]
        E = [[0], [0], [1]]
        Psi = [[1], [0], [0]]
        [sensor]
        C = [[1, 0, 0], [0, 1, 0]]
        R = [[0.02, 0.01], [0.01, 0.03]]
        [estimator]
        kind = "joint"
        """;

    /// <summary>Solves for every state, disturbance and parameter of the whole history at once.</summary>
    [Theory]
    [InlineData(false, 1)]
    [InlineData(false, 3)]
    [InlineData(true, 0)]
    [InlineData(true, 2)]
    public void With_changing_matrices_and_lost_readings_it_is_least_squares_over_the_whole_history(
        bool prior,
        int delay
    )
    {
        const int Steps = 25,
            Disturbances = 3 * Steps,
            Parameter = Disturbances + Steps - 1;
        Model model = Model.Parse(
            Chain.Replace(
                "[sensor]",
                prior ? "d_variance = [0.5]\nd_mean = [0.2]\np_variance = [2]\np_mean = [-1]\n[sensor]" : "[sensor]"
            ) + $"\ndelay = {delay}"
        );
        (_, Design.Models.Plant plant, Design.Models.Sensor sensor, _) = model.Definition;
        var estimator = (JointEstimator)model.CreateEstimator();
        Matrix<double> information = CreateMatrix.Dense<double>(Parameter + 1, Parameter + 1),
            one = CreateMatrix.DenseIdentity<double>(1),
            identity = CreateMatrix.DenseIdentity<double>(3);
        Vector<double> pull = CreateVector.Dense<double>(Parameter + 1);
        void Constrain(
            Matrix<double> covariance,
            Vector<double> value,
            params (int Column, Matrix<double> Block)[] blocks
        )
        {
            Matrix<double> rows = CreateMatrix.Dense<double>(value.Count, Parameter + 1);
            Array.ForEach(blocks, part => rows.SetSubMatrix(0, part.Column, part.Block));
            information += rows.Transpose() * covariance.Inverse() * rows;
            pull += rows.Transpose() * covariance.Inverse() * value;
        }

        Constrain(plant.P0!, plant.X0!, (0, identity));
        Constrain(one * (prior ? 2 : 1e12), CreateVector.Dense(1, -1.0), (Parameter, one));
        foreach ((int k, (double[] readings, double[] inputs)) in Examples.Samples(model, Steps).Index())
        {
            (Matrix<double> c, Matrix<double> r) = (sensor.C * (1 + (0.3 * Math.Cos(k))), sensor.R * (2 + (k % 3)));
            readings[0] = k % 7 == 3 ? double.NaN : readings[0];
            int first = double.IsNaN(readings[0]) ? 1 : 0;
            estimator.SetSensor(c.ToRowMajorArray(), r.ToRowMajorArray());
            estimator.Update(readings, inputs);
            Constrain(
                r.SubMatrix(first, 2 - first, first, 2 - first),
                CreateVector.Dense(readings[first..]),
                (3 * k, c.SubMatrix(first, 2 - first, 0, 3))
            );
            if (k < Steps - 1)
            {
                double factor = 1 + (0.2 * Math.Sin(k));
                Matrix<double>[] step =
                [
                    .. new[]
                    {
                        plant.Step.A,
                        plant.Step.B,
                        plant.Step.Q,
                        model.Definition.Unknowns!.E,
                        model.Definition.Unknowns.Psi,
                    }.Select(matrix => factor * matrix),
                ];
                estimator.SetPlant(
                    step[0].ToRowMajorArray(),
                    step[1].ToRowMajorArray(),
                    step[2].ToRowMajorArray(),
                    step[3].ToRowMajorArray(),
                    step[4].ToRowMajorArray()
                );
                Constrain(
                    step[2],
                    step[1] * CreateVector.Dense(inputs),
                    (3 * (k + 1), identity),
                    (3 * k, -step[0]),
                    (Disturbances + k, -step[3]),
                    (Parameter, -step[4])
                );
                Constrain(one * (prior ? 0.5 : 1e9), CreateVector.Dense(1, 0.2), (Disturbances + k, one));
            }
        }

        Matrix<double> covariance = information.Inverse();
        Vector<double> best = covariance * pull;
        int[] places = [Disturbances - 3, Disturbances - 2, Disturbances - 1, Parameter - 1 - delay, Parameter];
        double Known(int place, double value) => covariance[place, place] > 1e6 ? double.NaN : value;
        Examples.AssertClose(
            [
                .. places.Select(at => Known(at, best[at])),
                .. places.Select(at => Known(at, Math.Sqrt(covariance[at, at]))),
            ],
            estimator.Results(),
            1e-6
        );
        Assert.Equal(!prior, double.IsNaN(estimator.State(2)));
    }

    [Fact]
    public void The_design_finds_the_delay_and_refuses_a_shorter_one()
    {
        Assert.Equal(1, Model.Parse(Chain).Definition.Settings.Delay);
        Assert.Contains(
            "Set delay = 1",
            Assert.Throws<InputException>(() => Model.Parse(Chain + "\ndelay = 0")).Message
        );
        Assert.Contains(
            "not estimable",
            Assert
                .Throws<InputException>(() =>
                    Model.Parse(Chain.Replace("Psi = [[1], [0], [0]]", "Psi = [[0], [0], [2]]"))
                )
                .Message
        );
    }

    [Fact]
    public void A_disturbance_that_no_reading_followed_is_blank_and_later_ones_are_not()
    {
        Estimator estimator = Model.Parse(Chain).CreateEstimator();
        bool[] blank =
        [
            .. Enumerable
                .Range(0, 30)
                .Select(k =>
                {
                    estimator.Update(k == 15 ? [double.NaN, double.NaN] : [0, 0], null);
                    return double.IsNaN(estimator.State(3));
                }),
        ];
        Assert.Equal([true, true, false, true, false], [blank[0], blank[1], blank[14], blank[15], blank[20]]);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.1)]
    public void The_fault_flag_keeps_its_false_alarm_rate_and_finds_a_push(double rate)
    {
        Model healthy = Model.Parse(Chain.Replace("[sensor]", "d_variance = [0]\np_variance = [0]\n[sensor]"));
        Estimator estimator = Model.Parse(Chain + $"\nwindow = 6\nfalse_alarm = {rate}").CreateEstimator();
        double alarms = Examples
            .Samples(healthy, 60_000, loss: 0.1)
            .Average(sample =>
            {
                estimator.Update(sample.Readings, sample.Inputs);
                return estimator.HasFault ? 1 : 0;
            });
        Assert.InRange(alarms, 0.75 * rate, 1.25 * rate);

        var random = new Random(1);
        estimator.Update([Normal.Sample(random, 3, 0.1), Normal.Sample(random, 3, 0.1)], null);
        Assert.True(estimator.HasFault);
    }

    [Fact]
    public void An_absurd_reading_is_rejected_and_a_lasting_one_restarts_the_estimate()
    {
        Estimator estimator = Examples.Load("pushed-cart").CreateEstimator();
        SampleStatus[] statuses =
        [
            .. Enumerable.Range(0, 60).Select(k => estimator.Update(k == 20 || k >= 30 ? 5000 : 0)),
        ];
        Assert.Equal(
            [SampleStatus.Rejected, SampleStatus.Ok, SampleStatus.Rejected, SampleStatus.Reset],
            [statuses[20], statuses[21], statuses[39], statuses[40]]
        );
    }

    [Fact]
    public void A_matrix_of_the_wrong_size_is_refused() =>
        Assert.Contains(
            "9 finite numbers",
            Assert
                .Throws<ArgumentException>(() =>
                    ((JointEstimator)Model.Parse(Chain).CreateEstimator()).SetPlant([1], null, null, null, null)
                )
                .Message
        );
}
