using EdgeEstimator.Design.Estimating.CodeGeneration;
using EdgeEstimator.Design.Estimating.Linear;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Gaps;

namespace EdgeEstimator.Design.Estimating.Gaps;

/// <summary>Designs <c>gaps = "mlpc"</c> around a linear filter.</summary>
internal sealed class GapFillingDesign(ModelDefinition definition) : EstimatorDesign(definition.Describe())
{
    private const int UsualLargestOrder = 64;

    private readonly LinearDesign _filter = new(definition);

    public override IEnumerable<string> Warnings => _filter.Warnings;

    private int Window => definition.Settings.Window ?? EstimatorSettings.UsualGapWindow;

    private int LargestOrder => definition.Settings.LargestOrder ?? Math.Min(UsualLargestOrder, (Window - 1) / 2);

    public override Estimator Create() =>
        new GapFiller(_filter.Create(), _filter.Create(), Window, LargestOrder, definition.Settings.Correlation);

    /// <summary>The same filter, window and order, with the paper's own way of filling.</summary>
    public Estimator CreatePublished() =>
        new PublishedGapFiller(_filter.Create(), Window, LargestOrder, definition.Settings.Correlation);

    public override void Describe(DesignReport report)
    {
        report.Add("gaps", "Outages", "mlpc");
        report.Add("window", "Readings kept", Window);
        report.Add("max_order", "Highest order", LargestOrder);
        report.Add("correlation", "Correlation that ends the order", definition.Settings.Correlation);
        _filter.Describe(report);
    }

    public override void EmitClass(CodeWriter code, string className)
    {
        string[] arguments =
        [
            "new Inner()",
            "new Inner()",
            $"window: {Window}",
            $"largestOrder: {LargestOrder}",
            $"correlation: {CodeWriter.Literal(definition.Settings.Correlation)}",
        ];
        ConstructorClass.Write(code, className, Info, "Gaps.GapFiller", arguments, members: () =>
            _filter.EmitClass(code, "Inner")
        );
    }
}
