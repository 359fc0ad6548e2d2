namespace Foothold.Runs.Conservation;

/// <summary>What dividing the samples into clusters needs to know of each.</summary>
/// <param name="Nothing">The sample's value if only required parcels are bought.</param>
/// <param name="Everything">Its value if all are.</param>
/// <param name="Outcome">
/// A bit for each patch that is then occupied at the horizon; on a large map, patches share bits.
/// </param>
internal sealed record SampleSummary(int Nodes, double Nothing, double Everything, ulong[] Outcome);
