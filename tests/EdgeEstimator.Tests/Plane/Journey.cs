using System.Globalization;
using MathNet.Numerics.Distributions;

namespace EdgeEstimator.Tests.Plane;

/// <summary>A receiver that keeps its course over a round earth, with a fix each second that errs by a metre each way.</summary>
internal sealed record Journey(double Latitude, double Longitude, double Speed, double Course)
{
    private const double Degree = 111_250;

    public double[] At(int second)
    {
        double north = Latitude + (second * Speed * double.CosPi(Course / 180) / Degree);
        static double Stretched(double latitude) => Math.Asinh(double.TanPi(latitude / 180));
        return
        [
            north,
            Math.IEEERemainder(
                Longitude
                    + double.RadiansToDegrees(double.TanPi(Course / 180) * (Stretched(north) - Stretched(Latitude))),
                360
            ),
        ];
    }

    public double[][] Fixes(int count, double wander = 0)
    {
        var random = new Random(1);
        double[] drift = [0, 0];
        double Error(int axis) =>
            (drift[axis] = Normal.Sample(random, 0.97 * drift[axis], 0.24 * wander)) + Normal.Sample(random, 0, 1);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(At)
                .Select(place =>
                    new[]
                    {
                        place[0] + (Error(0) / Degree),
                        place[1] + (Error(1) / Degree / double.CosPi(place[0] / 180)),
                    }
                ),
        ];
    }

    public double Miss(int second, double latitude, double longitude) =>
        Degree
        * double.Hypot(
            latitude - At(second)[0],
            Math.IEEERemainder(longitude - At(second)[1], 360) * double.CosPi(latitude / 180)
        );

    public static string Sentence(string kind, int second, double[] fix)
    {
        static string Packed(double degrees, string sides) =>
            string.Create(
                CultureInfo.InvariantCulture,
                $"{(int)Math.Abs(degrees)}{Math.Abs(degrees) % 1 * 60:00.00000},{sides[degrees < 0 ? 1 : 0]}"
            );
        string place = $"{Packed(fix[0], "NS")},{Packed(fix[1], "EW")}",
            text =
                $"GN{kind},{TimeSpan.FromSeconds(36_000 + second):hhmmss}.00,{(kind == "GGA" ? $"{place},1,08,0.9,545.4,M,46.9,M,," : $"A,{place},0.1,84.4,230325,,,A")}";
        return $"${text}*{text.Aggregate(0, (sum, next) => sum ^ next):X2}\r\n";
    }
}
