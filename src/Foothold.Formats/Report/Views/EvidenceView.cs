using Foothold.Core.Decomposition;
using Foothold.Formats.Inputs;
using Foothold.Formats.Results;

namespace Foothold.Formats.Report;

/// <summary>What is proven, what is estimated, and how the search went. A figure is null if the run has none.</summary>
internal sealed class EvidenceView(RunResult result, IReadOnlyList<IterationRecord> iterations)
{
    public string? Validation => result.Validation is { } fresh ? Figures.WithInterval(fresh) : null;

    public string FreshFutures => Phrases.Count(result.Validation?.Samples ?? 0, "fresh future");

    public string? GainOverNothing =>
        result.Comparison is { } versus ? Figures.MoreOrLess(versus.GainOverNothing) : null;

    public string? GainOverGreedy =>
        result.Comparison is { GreedyUnfinished: false } versus ? Figures.MoreOrLess(versus.GainOverGreedy) : null;

    public string TrainingFutures => Phrases.Count(result.Samples, "simulated future");

    public string Value => Figures.Like(result.Value, result.Value / 10);

    public string Bound => Figures.Like(result.Bound, result.Value / 10);

    public string Gap => Figures.Percent(result.Gap);

    public string? GapLimit => result.Replicates is { } replicates ? Assurances.Of(result, replicates) : null;

    public string SelectionFutures => Phrases.Count(result.Replicates?.SelectionSamples ?? 0, "further future");

    public string Method => result.Method;

    public string Seconds => $"{result.Seconds.Total:N1}";

    public string SecondsToBest => $"{result.Seconds.BestFound:N1}";

    public string Iterations => Phrases.Count(result.Iterations, "iteration");

    public string Reason => ResultSummary.Reason(result);

    public bool HasChart => iterations.Any(row => (row.Value ?? row.Bound) is not null);
}
