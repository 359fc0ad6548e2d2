namespace Foothold.Core.Fitting;

/// <summary>
/// Finds a candidate's maximum likelihood: from several starts, and over the radius, which has no gradient.
/// </summary>
internal sealed class PeakSearch(
    LikelihoodSurface surface,
    Candidate candidate,
    SurveyHistory surveys,
    PatchPairs pairs
)
{
    /// <summary>The place of the one stepped parameter.</summary>
    public const int Radius = 0;

    // With more patches than this, a fit takes seconds, and the likelihood is sharp enough for fewer starts.
    private const int FewPatches = 1000;

    private readonly ModelType type = candidate.Type;
    private readonly Turnover turnover = surveys.Turnover();

    private bool IsSmall => pairs.Patches.Count <= FewPatches;

    private bool FitsRadius => type == ModelType.Territorial && candidate.Settings[Radius].IsFitted;

    public Peak Find()
    {
        // Scales of dispersal from the spacing of the patches up to the size of the map.
        // The likelihood has cliffs along the radius, so that is tried at close steps.
        var (ratio, climbs) = (IsSmall, FitsRadius) switch
        {
            (true, true) => (1.03, 10),
            (true, false) => (2.5, 3),
            (false, true) => (1.4, 1),
            _ => (2.5, 1),
        };
        var farthest = Math.Max(
            3 * pairs.Spacing,
            Math.Min(100 * pairs.Spacing, Math.Min(pairs.Extent, pairs.Reach / 3))
        );
        var scales = Enumerable
            .Range(0, 1000)
            .Select(step => pairs.Spacing / 2.5 * Math.Pow(ratio, step))
            .TakeWhile(scale => scale < farthest);
        var starts = scales.Select(Start).Select(surface.At).DistinctBy(start => start.LogLikelihood).ToList();

        // Close steps would all lead to one peak, so each stretch of them offers only its best.
        var stretches = starts
            .Chunk(IsSmall && FitsRadius ? 12 : 1)
            .Select(near => near.MaxBy(start => start.LogLikelihood) ?? near[0]);
        var promising = stretches.OrderByDescending(start => start.LogLikelihood).Take(climbs).ToList();
        var climbed =
            promising.Count == 1
                ? promising
                : promising.ConvertAll(start => surface.Climb(start.Values, candidate.Fitted, rounds: 1));
        return From(climbed.MaxBy(peak => peak.LogLikelihood) ?? promising[0]);
    }

    /// <summary>Goes on from a place near the peak.</summary>
    public Peak From(Peak start)
    {
        var best = surface.Climb(start.Values, candidate.Fitted);
        for (var round = 0; FitsRadius && round < (IsSmall ? 5 : 1) && !surface.IsStopped; round++)
        {
            var found = ScanRadii(best).MaxBy(peak => peak.LogLikelihood) ?? best;
            if (found.LogLikelihood <= best.LogLikelihood)
            {
                break;
            }

            best = surface.Climb(found.Values, candidate.Fitted);
        }

        return best;
    }

    /// <summary>The likelihood at radii around a peak's, ever closer around the best so far, in rising order.</summary>
    public List<Peak> ScanRadii(Peak peak)
    {
        var steps = IsSmall ? 20 : 5;
        List<Peak> tried = [peak];
        for (var span = 0.7; span > (IsSmall ? 0.002 : 0.02) && !surface.IsStopped; span *= 2.0 / steps)
        {
            var centre = tried.MaxBy(one => one.LogLikelihood) ?? peak;
            var levels = Enumerable
                .Range(-steps, (2 * steps) + 1)
                .Where(step => step != 0)
                .Select(step => span * step / steps);
            tried.AddRange(levels.Select(level => surface.At(surface.Moved(centre.Values, [Radius], [level]))));
        }

        return [.. tried.OrderBy(one => one.Values[Radius])];
    }

    // Values that give about the turnover that was seen, at one scale of dispersal.
    private double[] Start(double scale)
    {
        var hazard = -Math.Log(1 - turnover.ColonisationRate);
        double[] own =
            type == ModelType.Incidence
                ? [scale, 1, 0, 0, turnover.ExtinctionRate, 0]
                : [scale, 0.1, 1 / scale, turnover.ExtinctionRate];
        double[] guesses = [.. own, turnover.ColonisationRate / 5, 0.7, turnover.Occupancy];
        double[] values =
        [
            .. guesses.Zip(candidate.Settings, (guess, setting) => setting.IsFitted ? guess : setting.Middle),
        ];
        if (type == ModelType.Incidence)
        {
            var logArea = pairs
                .Patches.Where(patch => patch.Habitat > 0)
                .Select(patch => Math.Log(patch.Hectares))
                .DefaultIfEmpty()
                .Average();
            var probes = Enumerable
                .Range(0, 16)
                .Select(probe => pairs.From(probe * pairs.Patches.Count / 16).Distances);
            var nearness = probes.Average(distances => distances.Sum(distance => Math.Exp(-distance / values[0])));
            Guess(1, hazard / (turnover.Occupancy * nearness * Math.Exp((values[2] + values[3]) * logArea)));
            Guess(4, turnover.ExtinctionRate * Math.Exp(values[5] * logArea));
        }

        return values;

        void Guess(int i, double guess) =>
            values[i] = candidate.Settings[i].IsFitted
                ? Math.Clamp(guess, type.Parameters[i].Least, type.Parameters[i].Most)
                : values[i];
    }
}
