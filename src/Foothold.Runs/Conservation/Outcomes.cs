using Foothold.Core.Goals;
using Foothold.Core.Validation;
using Foothold.Formats.Scenarios;

namespace Foothold.Runs.Conservation;

/// <summary>What some plans gave each species in some futures.</summary>
/// <param name="series">By plan and then species: the value in each future, before the species' weight.</param>
/// <param name="held">Likewise: the most that any future could give.</param>
internal sealed class Outcomes(Scenario scenario, double[][] series, double[] held, Estimator estimator)
{
    // Futures that were not seen widen an interval if they could add this share of the mean, and this many half-widths.
    private const double TellingShare = 0.25;
    private const double TellingWidths = 3;

    private readonly int count = scenario.Species.Count;

    private readonly double lightest = scenario
        .Landscape.Patches.Select(patch => patch.Weight)
        .Where(weight => weight > 0)
        .DefaultIfEmpty()
        .Min();

    public int Futures => series[0].Length;

    public Estimator Estimator => estimator;

    public double[] Of(int plan, int species) => series[(plan * count) + species];

    /// <summary>By future: terms whose mean is the value that results state. See <see cref="Goal.Terms"/>.</summary>
    public double[] Terms(int plan) =>
        scenario.Goal.Objective == Objective.LeastCost ? Total(plan) : scenario.Goal.Terms(Measures(plan));

    public Estimate Value(int plan) => Widened(estimator.Mean(Terms(plan)), 0, Unseen(plan));

    public Estimate Value(int plan, int species) =>
        Widened(estimator.Mean(Of(plan, species)), 0, Unseen(plan, species));

    public Estimate Gain(int plan, int other)
    {
        // The same plan meets a prize that was not seen just as it met all the others.
        var isSame = Terms(plan).SequenceEqual(Terms(other)) && HeldBy(plan).SequenceEqual(HeldBy(other));
        var gain = estimator.Difference(Terms(plan), Terms(other));
        return isSame ? gain : Widened(gain, Unseen(other), Unseen(plan));
    }

    /// <summary>A lower limit on a plan's score, for its true gap.</summary>
    public double Floor(int plan) => scenario.Goal.LowerLimit(Measures(plan), RiskShare.OfValidation);

    private static Estimate Widened(Estimate estimate, double below, double above) =>
        estimate with
        {
            Low = estimate.Low - below,
            High = estimate.High + above,
        };

    private double[] HeldBy(int plan) => held[(plan * count)..((plan + 1) * count)];

    // A prize does little for the worst futures.
    private double Unseen(int plan) =>
        scenario.Goal switch
        {
            { Risk: < 1 } => 0,
            { Objective: Objective.WorstSpecies, Targets: var targets } => UnseenForWorst(plan, targets),
            _ => scenario.Species.Select((one, species) => one.Weight * Unseen(plan, species)).Sum(),
        };

    private double UnseenForWorst(int plan, double[] targets)
    {
        double Worst(Func<int, double> more) =>
            targets.Select((target, species) => (Of(plan, species).Average() + more(species)) / target).Min();
        return Worst(species => Unseen(plan, species)) - Worst(_ => 0);
    }

    // What futures too rare to have shown could add to a mean. It is 0 where Student's interval says nearly as much.
    private double Unseen(int plan, int species)
    {
        var seen = Statistics.Estimate(Of(plan, species));
        var unseen = (held[(plan * count) + species] - seen.Mean) * RiskShare.OfInterval.Unseen(Futures);
        var telling = Math.Max(lightest, Math.Max(TellingShare * seen.Mean, TellingWidths * (seen.High - seen.Mean)));
        return unseen > telling && scenario is { IsCertain: false, Model: not null } ? unseen : 0;
    }

    private double[][] Measures(int plan) =>
        scenario.Goal.IsBySpecies ? series[(plan * count)..((plan + 1) * count)] : [Total(plan)];

    private double[] Total(int plan) =>
        [
            .. Of(plan, 0)
                .Select(
                    (_, future) =>
                        scenario.Species.Select((one, species) => one.Weight * Of(plan, species)[future]).Sum()
                ),
        ];
}
