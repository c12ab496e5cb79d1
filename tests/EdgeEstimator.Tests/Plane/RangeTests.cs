using EdgeEstimator.Design;
using EdgeEstimator.Design.Estimating.Plane;
using EdgeEstimator.Logs;
using EdgeEstimator.Plane;
using EdgeEstimator.Tests.Family;

namespace EdgeEstimator.Tests.Plane;

public sealed class RangeTests
{
    private static readonly Model Uwb = Model.Example("uwb");

    [Fact]
    public void It_is_the_current_output_observer_of_the_equations_that_design_prints()
    {
        Model observer = Model.Parse(
            $"""
            period = "100 ms"
            [plant]
            kind = "nonlinear"
            states = ["x", "y", "u", "v"]
            f = ["x + 0.1 * u", "y + 0.1 * v", "u", "v"]
            Q = [[{0.49e-3 / 3}, 0, 0.00245, 0], [0, {0.49e-3
                / 3}, 0, 0.00245], [0.00245, 0, 0.049, 0], [0, 0.00245, 0, 0.049]]
            x0 = [3, 3, 0, 0]
            P0 = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]
            [sensor]
            h = ["{string.Join("\", \"", ((RangesDesign)Uwb.Design).Equations)}"]
            R = [[0.01, 0, 0, 0], [0, 0.01, 0, 0], [0, 0, 0.01, 0], [0, 0, 0, 0.01]]
            """
        );
        (Estimator general, Estimator ours) = (observer.CreateEstimator(), Uwb.CreateEstimator());
        foreach ((int row, double[] ranges) in Room.Corners.Ranges(300).Index())
        {
            ranges[row % 4] = row % 3 == 1 ? double.NaN : ranges[row % 4];
            general.Update(ranges, null);
            ours.Update(ranges, null);
        }

        Examples.AssertClose(general.Results(), [.. ours.Results()[..4], .. ours.Results()[5..9]], 1e-9);
    }

    [Fact]
    public void One_false_range_is_rejected_and_the_others_are_used()
    {
        var observer = (RangeObserver)Uwb.CreateEstimator();
        double[][] ranges = Room.Corners.Ranges(50);
        (ranges[^1][1], ranges[^1][3]) = (ranges[^1][1] + 1, double.NaN);
        Assert.All(ranges, row => Assert.Equal(SampleStatus.Ok, observer.Update(row, null)));
        Assert.Equal(
            [SampleStatus.Ok, SampleStatus.Rejected, SampleStatus.Ok, SampleStatus.Missing],
            Enumerable.Range(0, 4).Select(observer.StatusOf)
        );
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(-9, 14)]
    [InlineData(30, -2)]
    public void It_finds_the_tag_anywhere_and_again_after_a_jump_though_anchors_take_turns(double x, double y)
    {
        Room room = Room.Corners with { Noise = 0.01, Path = row => row < 100 ? [x, y, 0] : [5, 3.5, 0] };
        double[][] ranges =
        [
            .. room.Ranges(200)
                .Select((row, at) => row.Select((range, anchor) => anchor == at % 4 ? range : double.NaN).ToArray()),
        ];
        Assert.InRange(room.Error(Uwb, ranges[..100], from: 20), 0, 0.2);
        Assert.InRange(room.Error(Uwb, ranges, from: 140), 0, 0.05);
    }

    [Fact]
    public void Offsets_that_the_model_lacks_shift_the_track_and_do_not_lose_it()
    {
        Room room = new([.. Room.Corners.Anchors.Select(anchor => anchor with { Offset = 0.5 })]);
        Model resigned = Examples.Load("uwb", "\"0.1 m\" => \"0.6 m\"");
        Assert.InRange(
            room.Error(Uwb, room.Ranges(1000), from: 100),
            0,
            1.2 * room.Error(resigned, room.Ranges(1000), from: 100)
        );
    }

    [Theory]
    [InlineData(1.07)]
    [InlineData(1040)]
    public void A_fit_learns_the_offsets_and_the_scale_from_ranges_alone(double scale)
    {
        double unit = Math.Pow(10, Math.Round(Math.Log10(scale)));
        Room room = Room.Walls(scale / unit);
        double[][] ranges =
        [
            .. room.Ranges(1200)
                .Select(
                    (row, at) =>
                        row.Select(
                                (range, anchor) =>
                                    unit
                                    * (
                                        (at + anchor) % 5 == 0 ? double.NaN
                                        : (at * 8 + anchor) % 37 == 0 ? range + 2
                                        : range
                                    )
                            )
                            .ToArray()
                ),
        ];
        FitResult fit = room.Fit(ranges);
        Assert.All(room.Anchors.Zip(fit.Model.Anchors), pair =>
            Assert.Equal(pair.First.Offset, pair.Second.Offset / unit, 0.08)
        );
        Assert.Equal(scale, fit.Model.Anchors[0].Scale, 0.02 * unit);
        Assert.InRange(room.Error(fit.Model, ranges), 0, 0.05);
        Assert.DoesNotContain(fit.Remarks, remark => remark.StartsWith("warning", StringComparison.Ordinal));
    }

    [Fact]
    public void A_tag_that_rests_cannot_show_them_and_the_truth_does_better()
    {
        Room room = Room.Walls(1) with { Path = _ => [1, 1, 0] };
        double[][] ranges = room.Ranges(300);
        FitResult alone = room.Fit(ranges);
        Assert.Contains(alone.Remarks, remark => remark.Contains("cannot show", StringComparison.Ordinal));
        Assert.InRange(
            room.Error(room.Fit(ranges, withTruth: true).Model, ranges),
            0,
            room.Error(alone.Model, ranges) / 2
        );
    }

    [Theory]
    [InlineData(2.5, 2.5, "no height", 5)]
    [InlineData(2.5, 0.2, "^$", 7)]
    public void Height_is_estimated_only_if_the_anchors_show_it(double high, double low, string warning, int states)
    {
        Room room = new([
            .. Room.Walls(1).Anchors.Select((anchor, at) => anchor with { Z = at % 2 == 0 ? high : low }),
        ]);
        double[][] ranges = room.Ranges(800);
        Model model = room.Fit(ranges).Model;
        Assert.Matches(warning, string.Concat(model.Warnings));
        Assert.Equal(states, model.Info.StateCount);
        Assert.InRange(room.Error(model, ranges), 0, 0.08);
    }

    [Fact]
    public void Anchors_on_a_line_are_named_as_leaving_a_mirror_image() =>
        Assert.Contains(
            "mirror image",
            Examples.Load("uwb", "[6, 4], [0, 4] => [9, 0.1], [3, 0]").Warnings.Single(),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData(-1)]
    [InlineData(65.535)]
    public void A_code_for_no_answer_is_no_range(double code)
    {
        Room room = Room.Walls(1);
        double[][] ranges =
        [
            .. room.Ranges(600).Select(row => Array.ConvertAll(row, range => range > 4.5 ? code : range)),
        ];
        Assert.InRange(room.Error(room.Fit(ranges).Model, ranges), 0, 0.1);
    }

    [Fact]
    public void A_model_of_a_tag_at_rest_still_follows_it_and_says_that_it_does_not_fit()
    {
        Model sluggish = Examples.Load("uwb", "0.7 m/s => 0.001 m/s");
        double[][] ranges = Room.Corners.Ranges(1000);
        Assert.InRange(Room.Corners.Error(sluggish, ranges), 0, 1);
        Replay replay = Replay.OfSamples(sluggish, ranges);
        replay.Run(_ => { });
        Assert.Contains("does not fit", string.Concat(replay.Summary), StringComparison.Ordinal);
    }

    [Fact]
    public void Two_anchors_are_enough_on_one_side_of_them()
    {
        Room room = new(new("A", 0, -2), new("B", 6, -2));
        Assert.InRange(room.Error(room.Fit(room.Ranges(500)).Model, room.Ranges(500)), 0, 0.1);
    }

    [Fact]
    public void An_anchors_name_stays_text()
    {
        Room room = new([.. Room.Corners.Anchors.Select(anchor => anchor with { Name = anchor.Name + @"\n*/" })]);
        Assert.Equal(
            room.Anchors.Select(anchor => anchor.Name),
            room.Fit(room.Ranges(100)).Model.Anchors.Select((Anchor anchor) => anchor.Name)
        );
    }
}
