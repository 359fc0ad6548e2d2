using System.Text;
using Foothold.Core.Cascades;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;
using Foothold.Formats.Tests.Results;
using Foothold.Runs.Conservation;

namespace Foothold.Runs.Tests.Conservation;

public sealed class ScoringTests
{
    private static readonly Scenario Plain = Corridor.Scenario();

    [Fact]
    public void Evaluate_OfTwoPlans_GivesTheDifference_AndWarnsOfOverspending()
    {
        var evaluation = Scoring.Evaluate(new(Plain), [Read("b"), Read("a\nb\nc")], 300, null, 2);

        Assert.Equal(new Estimate(300, -3, -3, -3), evaluation.Difference);
        Assert.Contains("30 more than the budget", Assert.Single(evaluation.Notes));
    }

    [Fact]
    public void Evaluate_OfSuppliedCascades_PassesOverTheTrainingOnes()
    {
        Cascade spreads =
                new([
                    [new(0, 0), new(0, 1)],
                ]),
            stays =
                new([
                    [new(0, 0)],
                ]);
        var scenario = Plain with
        {
            Species = [new("", Plain.Landscape, null)],
            Horizon = 1,
            Samples = 2,
            Cascades = [spreads, spreads, stays, stays],
        };

        Assert.Equal(
            new Estimate(2, 1, 1, 1),
            Scoring.Evaluate(new(scenario), [Read("a")], 100, null, 1).Plans[0].Validation
        );
        Assert.Equal(1.5, Scoring.Evaluate(new(scenario), [Read("a")], 100, 0, 1).Plans[0].Validation.Mean);
        Assert.Contains(
            "no fresh samples",
            Assert.Throws<InputException>(() => Scoring.Evaluate(new(scenario), [Read("a")], 100, 4, 1)).Message
        );
    }

    private static PlanFile Read(string text) =>
        PlanFile.Read("ours.txt", Encoding.UTF8.GetBytes(text), Plain.Landscape);
}
