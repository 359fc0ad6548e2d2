using Foothold.Core.Landscapes;

namespace Foothold.Core.Fitting;

/// <summary>A type of model, and what is said of each of its parameters, in their order.</summary>
internal sealed record Candidate(ModelType Type, IReadOnlyList<ParameterSetting> Settings)
{
    public int[] Fitted => [.. Enumerable.Range(0, Settings.Count).Where(i => Settings[i].IsFitted)];

    public int[] Ranged => [.. Enumerable.Range(0, Settings.Count).Where(i => Settings[i].IsRange)];

    public bool Fits(string parameter) => Fitted.Any(i => Type.Parameters[i].Name == parameter);

    public Candidate With(int parameter, ParameterSetting setting) =>
        this with
        {
            Settings = [.. Settings.Select((old, i) => i == parameter ? setting : old)],
        };
}

/// <summary>What to fit, and to what.</summary>
internal sealed record FitRequest(IReadOnlyList<Candidate> Candidates, SurveyHistory Surveys)
{
    // Of the occupied patch-years. With fewer unseen, leaving them out moves the estimates by less than their error.
    private const double MostUnseen = 0.15;

    /// <summary>Each candidate is tried with and without colonists from outside.</summary>
    public bool TriesBackground { get; init; }

    /// <summary>Whether a patch that was not surveyed may have been occupied. Null to go by the surveys.</summary>
    public bool? UnsurveyedAreUnknown { get; init; }

    /// <inheritdoc cref="DistanceModel.Neighbours"/>
    public IReadOnlyList<Neighbour[]>? Neighbours { get; init; }

    public bool FitsAnything => Candidates.Any(candidate => candidate.Fitted.Length > 0);

    /// <summary>Whether the true states are inferred, and not read off the surveys.</summary>
    public bool InfersStates()
    {
        var mayMiss = Candidates.Any(one => one.Settings[one.Type.Detection] != ParameterSetting.Fixed(1));
        return mayMiss
            || (
                UnsurveyedAreUnknown ?? (Surveys.Censuses.Length < Surveys.Years || Surveys.UnseenShare() > MostUnseen)
            );
    }
}
