using Foothold.Core;
using Foothold.Core.Objectives;
using Foothold.Core.Simulation;
using Foothold.Core.Validation;
using Foothold.Formats.Scenarios;

namespace Foothold.Runs.Conservation;

/// <summary>What some plans gave each species in some futures.</summary>
/// <param name="race">By plan and species, before the species' weights.</param>
/// <param name="heldBy">Takes a plan, and gives by species the most that any future could give it.</param>
internal sealed class Outcomes(Scenario scenario, Race race, Func<int, double[]> heldBy, Estimator estimator)
{
    // Futures that were not seen widen an interval if they could add this share of the mean, and this many half-widths.
    private const double TellingShare = 0.25;
    private const double TellingWidths = 3;

    private readonly double lightest = scenario
        .Landscape.Patches.Select(patch => patch.Weight)
        .Where(weight => weight > 0)
        .DefaultIfEmpty()
        .Min();

    public int Futures => race.Futures;

    public Estimator Estimator => estimator;

    private Standings Stated => field ??= Under(scenario.StatedObjective);

    private double[][] Held => field ??= [.. race.Values.Select((_, plan) => heldBy(plan))];

    /// <summary>By future: terms whose mean is a species' own figure.</summary>
    public double[] Of(int plan, int species) => scenario.SpeciesStatistic.Terms(race.Values[plan][species]);

    /// <summary>Under the objective itself.</summary>
    public Score ScoreOf(int plan) => Under(scenario.Objective).Scores[plan];

    /// <summary>The value that results state, with no interval.</summary>
    public double StatedValue(int plan) => Stated.Scores[plan].Value;

    public Moments Lead(int plan, int other) => Moments.Of(Terms(plan).Zip(Terms(other), (one, two) => one - two));

    public Estimate Value(int plan) => Widened(estimator.Mean(Terms(plan)), 0, Unseen(plan));

    public Estimate Value(int plan, int species) =>
        Widened(estimator.Mean(Of(plan, species)), 0, Unseen(plan, species));

    public Estimate Gain(int plan, int other)
    {
        // The same plan meets a prize that was not seen just as it met all the others.
        var isSame = Terms(plan).SequenceEqual(Terms(other)) && Held[plan].SequenceEqual(Held[other]);
        var gain = estimator.Difference(Terms(plan), Terms(other));
        return isSame ? gain : Widened(gain, Unseen(other), Unseen(plan));
    }

    private static Estimate Widened(Estimate estimate, double below, double above) =>
        estimate with
        {
            Low = estimate.Low - below,
            High = estimate.High + above,
        };

    private double[] Terms(int plan) => Stated.Terms[plan];

    private double Unseen(int plan) =>
        scenario.StatedObjective switch
        {
            { IsBySpecies: true, Weights: var weights } => UnseenForWorst(plan, weights),
            var sum => sum.Weights.Select((weight, species) => weight * Unseen(plan, species)).Sum(),
        };

    private double UnseenForWorst(int plan, double[] weights)
    {
        double Worst(Func<int, double> more) =>
            weights.Select((weight, species) => (Of(plan, species).Average() + more(species)) * weight).Min();
        return Worst(species => Unseen(plan, species)) - Worst(_ => 0);
    }

    // What futures too rare to have shown could add to a mean. It is 0 where Student's interval says nearly as much,
    // and with a risk, as a prize does little for the worst futures.
    private double Unseen(int plan, int species)
    {
        var seen = Statistics.Estimate(Of(plan, species));
        var unseen = (Held[plan][species] - seen.Mean) * RiskShare.OfInterval.Unseen(Futures);
        var telling = Math.Max(lightest, Math.Max(TellingShare * seen.Mean, TellingWidths * (seen.High - seen.Mean)));
        return
            unseen > telling
            && scenario is { IsCertain: false, Model: not null, Objective.Statistic.CountsPrizes: true }
            ? unseen
            : 0;
    }

    private Standings Under(Objective objective)
    {
        double[] MeasureOf(double[][] bySpecies, int measure)
        {
            var sums = new double[Futures];
            foreach (var (species, values) in bySpecies.Index())
            {
                Vectors.AddTo(sums, values, objective.WeightIn(measure, species));
            }

            return sums;
        }

        var measures = Enumerable.Range(0, objective.Measures);
        return new(
            new Race([.. race.Values.Select(plan => measures.Select(measure => MeasureOf(plan, measure)).ToArray())]),
            objective
        );
    }
}
