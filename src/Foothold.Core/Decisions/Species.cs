using Foothold.Core.Fitting;
using Foothold.Core.Landscapes;

namespace Foothold.Core.Decisions;

/// <summary>A species that is planned for.</summary>
/// <param name="Name">Empty where the scenario has one, and does not name it.</param>
/// <param name="Landscape">With its own occupancy and habitat.</param>
/// <param name="Model">Null if the scenario has only cascades.</param>
internal sealed record Species(string Name, Landscape Landscape, SpreadModel? Model)
{
    /// <summary>What its value counts for in a plan's.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>The value that it should reach, before its weight.</summary>
    public double? Target { get; init; }

    /// <summary>
    /// Null if its habitat stays as the landscape has it. Otherwise a links model has not been scaled by any.
    /// </summary>
    public HabitatCourse? Habitat { get; init; }

    /// <summary>Its surveys, and what may be fitted to them.</summary>
    public FitRequest? Surveys { get; init; }

    /// <summary>Null until the model has been fitted.</summary>
    public Fit? Fit { get; init; }

    public Species With(Fit? fit) =>
        fit is null || Surveys is null ? this : this with { Fit = fit, Model = fit.ToModel(Surveys) };
}
