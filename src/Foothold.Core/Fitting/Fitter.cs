using Foothold.Core.Landscapes;

namespace Foothold.Core.Fitting;

/// <summary>The steps of a fit, each of which a task can do by itself. Safe for many threads.</summary>
internal sealed class Fitter(FitRequest request, Landscape landscape)
{
    private const int ReplayedFutures = 64;

    // In dispersal distances. Nearly all colonists come from within this many.
    private const double NeededReach = 7;

    private readonly PatchPairs pairs = new(landscape.Patches, request.Neighbours);
    private readonly bool infersStates = request.InfersStates();

    /// <summary>All steps, on this machine's threads.</summary>
    public Fit Run(CancellationToken stop) => Run(Environment.ProcessorCount, _ => { }, stop);

    /// <param name="report">Told of each step, in a few words.</param>
    public Fit Run(int threads, Action<string> report, CancellationToken stop)
    {
        var options = new ParallelOptions { MaxDegreeOfParallelism = threads };
        var fits = new CandidateFit[request.Candidates.Count][];
        var done = 0;
        report($"fitting the candidate models, 0 of {fits.Length} done");
        Parallel.For(0, fits.Length, options, place =>
        {
            fits[place] = FitCandidate(request.Candidates[place], stop);
            report($"fitting the candidate models, {Interlocked.Increment(ref done)} of {fits.Length} done");
        });

        report("finding the intervals, and testing the forecast");
        var ranked = Rank(fits.SelectMany(some => some));
        var forecast = threads > 1 ? Task.Run(() => ForecastWith(ranked[0], stop), CancellationToken.None) : null;
        var estimation = Estimate(ranked[0], stop);
        return new Fit(
            ranked,
            estimation,
            forecast is null ? ForecastWith(ranked[0], stop) : forecast.GetAwaiter().GetResult()
        )
        {
            IsCutShort = stop.IsCancellationRequested,
            InfersStates = infersStates,
        };
    }

    public static CandidateFit[] Rank(IEnumerable<CandidateFit> fits) => [.. fits.OrderBy(fit => fit.Aic)];

    /// <summary>Also with colonists from outside, if the request tries those.</summary>
    public CandidateFit[] FitCandidate(Candidate candidate, CancellationToken stop)
    {
        var type = candidate.Type;
        candidate = candidate.With(
            type.InitialOccupancy,
            infersStates ? ParameterSetting.Fitted : ParameterSetting.Fixed(0.5)
        );
        var surface = SurfaceOf(type, request.Surveys, stop);
        var peak = new PeakSearch(surface, candidate, request.Surveys, pairs).Find();
        CandidateFit closed = new(type.Name, [.. candidate.Settings], peak);
        if (!request.TriesBackground)
        {
            return [closed];
        }

        var open = candidate.With(type.Background, ParameterSetting.Fitted);
        double[] start = [.. peak.Values];
        start[type.Background] = request.Surveys.Turnover().ColonisationRate / 10;
        return
        [
            closed,
            new(
                type.Name,
                [.. open.Settings],
                new PeakSearch(surface, open, request.Surveys, pairs).From(surface.At(start))
            ),
        ];
    }

    /// <summary>By parameter.</summary>
    public ParameterEstimate[] IntervalsOf(CandidateFit fit, CancellationToken stop)
    {
        var candidate = fit.ToCandidate();
        var surface = SurfaceOf(candidate.Type, request.Surveys, stop);
        return new Intervals(
            surface,
            candidate,
            new PeakSearch(surface, candidate, request.Surveys, pairs),
            fit.Peak
        ).All();
    }

    public Estimation Estimate(CandidateFit fit, CancellationToken stop)
    {
        var estimates = IntervalsOf(fit, stop);
        var candidate = fit.ToCandidate();
        var type = candidate.Type;
        var central = type.Build(fit.Peak.Values) with { Neighbours = request.Neighbours };
        var likelihood = new Likelihood(type, request.Surveys, pairs, infersStates);
        var draws = new JointDraws(new LikelihoodSurface(likelihood, type, stop), candidate, fit.Peak, estimates).Draw(
            ParameterDraws.CountFor(landscape, central)
        );
        var years = new Replay(likelihood, request.Surveys).Compare(
            draws.Central,
            draws.Draws,
            Math.Max(ReplayedFutures, draws.Draws.Length),
            stop
        );
        var scale = central is TerritorialModel { Decay: var decay } ? 1 / decay : fit.Peak.Values[0];
        return new Estimation(
            estimates,
            draws,
            Curves.Dispersal(type, draws, pairs),
            Curves.Extinction(type, draws, pairs),
            years
        )
        {
            CutOff = pairs.Reach < NeededReach * scale ? pairs.Reach : null,
        };
    }

    public Forecast? ForecastWith(CandidateFit fit, CancellationToken stop)
    {
        if (Forecast.LastEarlyYear(request.Surveys) is not { } last || stop.IsCancellationRequested)
        {
            return null;
        }

        // From the usual starts, as the peak of all years has seen the later ones.
        var candidate = fit.ToCandidate();
        var early = request.Surveys.Through(last);
        var peak = new PeakSearch(SurfaceOf(candidate.Type, early, stop), candidate, early, pairs).Find();
        return Forecast.Of(
            new Likelihood(candidate.Type, request.Surveys, pairs, infersStates),
            peak.Values,
            request.Surveys,
            last
        );
    }

    private LikelihoodSurface SurfaceOf(ModelType type, SurveyHistory surveys, CancellationToken stop) =>
        new(new Likelihood(type, surveys, pairs, infersStates), type, stop);
}
