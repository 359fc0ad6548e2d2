using Foothold.Core.Fitting;
using Foothold.Core.Landscapes;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <param name="Ranked">By species: its candidates, the best first. None if its model is given.</param>
internal sealed record RankedCandidates(CandidateFit[][] Ranked, bool IsCutShort) : IStageRecord
{
    public static string Key => "candidates";
}

/// <param name="BySpecies">Null where the model is given.</param>
internal sealed record Fits(Fit?[] BySpecies) : IStageRecord
{
    public static string Key => "fits";
}

/// <summary>What one part of a fit found.</summary>
internal sealed record FitPart(
    CandidateFit[]? Candidates = null,
    Estimation? Estimation = null,
    Forecast? Forecast = null
)
{
    public bool IsCutShort { get; init; }
}

/// <summary>
/// Fits models to surveys: a round for the candidates, then one for the best one's intervals and its forecast.
/// </summary>
internal sealed class FitStage(ConservationRun run) : Stage<FitPart[]>(Named)
{
    public const string Named = "fit";

    private readonly FitRequest?[] requests =
    [
        .. run.Config.Scenario.Species.Select(species => species.Model is UnfittedModel ? species.Surveys : null),
    ];

    public override RunState Begin(RunState state, Stops stops) => state with { Tasks = FanOutOf(state).Tasks };

    protected override FitPart[] Work(RunState state, int task, Stops stops) =>
        FanOutOf(state)
            .Work(task, (species, part) =>
                WorkOn(state, species, part, stops.Sampling) with
                {
                    IsCutShort = stops.Sampling.IsCancellationRequested,
                }
            );

    protected override RunState Gather(RunState state, FitPart[][] outputs, Stops stops)
    {
        var parts = FanOutOf(state).BySolve(outputs);
        var isCutShort = outputs.Any(output => output.Any(part => part.IsCutShort));
        if (state.Find<RankedCandidates>() is not { } candidates)
        {
            var ranked = requests.Select(
                (_, species) => Fitter.Rank(parts[species].SelectMany(part => part.Candidates ?? []))
            );
            return Begin(state.With(new RankedCandidates([.. ranked], isCutShort)), stops);
        }

        isCutShort |= candidates.IsCutShort;
        var fits = requests.Select(
            (request, species) =>
                parts[species].ToList() is [{ Estimation: { } estimation }, var second]
                    ? new Fit(candidates.Ranked[species], estimation, second.Forecast)
                    {
                        IsCutShort = isCutShort,
                        InfersStates = request?.InfersStates() == true,
                    }
                    : null
        );
        return state.With(new Fits([.. fits])) with { Tasks = 0, CutShort = isCutShort ? stops.Reason : null };
    }

    private FanOut FanOutOf(RunState state) =>
        new(
            requests.Select(request =>
                (request, state.Find<RankedCandidates>()) switch
                {
                    (null, _) => 0,
                    (_, null) => request.Candidates.Count,
                    _ => 2,
                }
            )
        );

    private FitPart WorkOn(RunState state, int species, int part, CancellationToken stop)
    {
        if (
            requests[species] is not { } request
            || ModelFits.FitterOf(run.Config.Scenario.Species[species]) is not { } fitter
        )
        {
            return new();
        }

        return state.Find<RankedCandidates>()?.Ranked[species][0] switch
        {
            null => new(Candidates: fitter.FitCandidate(request.Candidates[part], stop)),
            var best when part == 0 => new(Estimation: fitter.Estimate(best, stop)),
            var best => new(Forecast: fitter.ForecastWith(best, stop)),
        };
    }
}
