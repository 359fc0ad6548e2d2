namespace Foothold.Core.Simulation;

/// <summary>Lets a pass count each species for more or less, and say what each was worth.</summary>
internal sealed class SpeciesScale(int species)
{
    /// <summary>By species: what the pass multiplies its weights by.</summary>
    public double[] Factors { get; } = [.. Enumerable.Repeat(1.0, species)];

    /// <summary>By species: its value in the last pass, without that factor.</summary>
    public double[] Seen { get; } = new double[species];
}
