namespace Foothold.Core.Landscapes;

/// <summary>The yearly chances of colonisation and local extinction. All events are independent.</summary>
internal abstract record SpreadModel
{
    /// <summary>The yearly chance that a patch is colonised from outside the map.</summary>
    public double Background { get; init; }

    /// <summary>Nothing is left to chance, so every future is the same.</summary>
    public virtual bool IsCertain => false;

    /// <summary>Colonists may come from outside the map.</summary>
    public virtual bool HasBackground => Background > 0;
}

/// <summary>A model whose chances follow from the distances between patches.</summary>
internal abstract record DistanceModel : SpreadModel
{
    /// <summary>By patch: those that it can reach, in rising order. Null for straight lines between all.</summary>
    public IReadOnlyList<Neighbour[]>? Neighbours { get; init; }
}

/// <param name="Distance">In the units of the model's own distances.</param>
internal readonly record struct Neighbour(int Patch, float Distance);

/// <summary>
/// After Sheldon et al. (2010): one disperser shared among the neighbours, and a thin tail beyond them.
/// </summary>
/// <param name="Radius">Metres.</param>
/// <param name="Decay">Per metre.</param>
internal sealed record TerritorialModel(double Radius, double Alpha, double Decay, double Extinction) : DistanceModel;

/// <summary>After Hanski's (1994) incidence function, with areas in hectares.</summary>
/// <param name="DispersalDistance">Metres, above zero.</param>
internal sealed record IncidenceModel(
    double DispersalDistance,
    double Colonization,
    double EmigrationExponent,
    double ImmigrationExponent,
    double Extinction,
    double ExtinctionExponent
) : DistanceModel;

/// <summary>Chances given pair by pair.</summary>
/// <param name="Links">
/// Directed. One from a patch to itself is recolonisation from within, independent of survival.
/// </param>
/// <param name="Extinction">One chance for each patch.</param>
internal sealed record LinksModel(IReadOnlyList<LinkChance> Links, IReadOnlyList<double> Extinction) : SpreadModel
{
    private readonly bool hasCertainLinks =
        Links.All(link => link.Probability is 0 or 1) && Extinction.All(chance => chance is 0 or 1);

    public override bool IsCertain => hasCertainLinks && Background == 0;

    /// <summary>With each chance of arriving scaled by the patch's habitat.</summary>
    public LinksModel Within(IReadOnlyList<Patch> patches) =>
        new(
            [.. Links.Select(link => link with { Probability = patches[link.To].Habitat * link.Probability })],
            [.. Extinction.Select((chance, patch) => patches[patch].Habitat > 0 ? chance : 1)]
        )
        {
            Background = Background,
        };
}

internal readonly record struct LinkChance(int From, int To, double Probability);

/// <summary>A model whose parameters are not known. Each future follows one of the draws, all equally likely.</summary>
/// <param name="Central">With the best guess of each.</param>
internal sealed record UncertainModel(
    SpreadModel Central,
    IReadOnlyList<SpreadModel> Draws,
    IReadOnlyList<Doubt> Doubts
) : SpreadModel
{
    public override bool HasBackground => Draws.Any(draw => draw.HasBackground);
}

/// <summary>Stands in for a model until it has been fitted. Nothing can be drawn from it.</summary>
internal sealed record UnfittedModel : SpreadModel;

/// <summary>A parameter that is not known, and the model at each end of its range.</summary>
internal sealed record Doubt(string Parameter, double Low, double High, SpreadModel AtLow, SpreadModel AtHigh);
