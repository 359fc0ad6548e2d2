using Foothold.Core.Landscapes;

namespace Foothold.Core.Fitting;

/// <summary>The best that one candidate does.</summary>
/// <param name="Settings">As it was fitted.</param>
internal sealed record CandidateFit(string Type, ParameterSetting[] Settings, Peak Peak)
{
    /// <summary>Akaike's criterion. Lower is better, and 2 is the price of a parameter.</summary>
    public double Aic => 2 * (Settings.Count(setting => setting.IsFitted) - Peak.LogLikelihood);

    public Candidate ToCandidate() => new(ModelType.Named(Type), Settings);
}

/// <summary>What is known of the chosen model's parameters, and what it implies.</summary>
/// <param name="Estimates">By parameter.</param>
internal sealed record Estimation(
    ParameterEstimate[] Estimates,
    ParameterDraws Draws,
    Curve Dispersal,
    Curve Extinction,
    YearCheck[] Years
)
{
    /// <summary>Metres beyond which pairs of patches were left out, if that is near enough to matter.</summary>
    public double? CutOff { get; init; }
}

/// <summary>A model that has been fitted to surveys.</summary>
/// <param name="Candidates">The chosen one first.</param>
/// <param name="Forecast">Null if the surveys are too few for one.</param>
internal sealed record Fit(CandidateFit[] Candidates, Estimation Estimation, Forecast? Forecast)
{
    /// <summary>It was stopped before it had converged.</summary>
    public bool IsCutShort { get; init; }

    /// <summary>See <see cref="FitRequest.InfersStates"/>.</summary>
    public bool InfersStates { get; init; }

    public SpreadModel ToModel(FitRequest request) =>
        Estimation.Draws.ToModel(values =>
            ModelType.Named(Candidates[0].Type).Build(values) with
            {
                Neighbours = request.Neighbours,
            }
        );
}
