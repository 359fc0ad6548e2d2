namespace Foothold.Core.Landscapes;

/// <summary>The yearly chances of colonisation and local extinction. All events are independent.</summary>
internal abstract record SpreadModel
{
    /// <summary>Nothing is left to chance, so every future is the same.</summary>
    public virtual bool IsCertain => false;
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
    public override bool IsCertain { get; } =
        Links.All(link => link.Probability is 0 or 1) && Extinction.All(chance => chance is 0 or 1);
}

internal readonly record struct LinkChance(int From, int To, double Probability);
