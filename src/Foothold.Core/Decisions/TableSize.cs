using Foothold.Core.Landscapes;

namespace Foothold.Core.Decisions;

/// <summary>What a species' tables of links take, once futures have reached every patch.</summary>
/// <param name="Links">Over all steps of its habitat, for one draw of its parameters.</param>
/// <param name="Sources">Patches, likewise.</param>
internal sealed record TableSize(double Links, double Sources, int Draws)
{
    // Fresh and numbered futures each have their own.
    public double BytesEach => (24 * Links) + (300 * Sources);

    /// <summary>In units of <see cref="Effort"/>.</summary>
    public double WorkEach => 150 * Links;

    /// <summary>Null for a species that has no model yet.</summary>
    /// <param name="company">How many species share the memory.</param>
    public static TableSize? Of(Species species, int company)
    {
        if (species.Model is null or UnfittedModel)
        {
            return null;
        }

        var outlooks = species.Habitat?.Outlooks.Length ?? 1;
        var unused = new Lazy<Simulation.SiteMap>(() => FutureSource.SitesOf(species.Landscape));
        var spread = new SpeciesSpread(species, species.Landscape, unused, outlooks, company);
        var sources = (double)spread.Variants / spread.Draws * species.Landscape.Patches.Count;
        return new(sources * Dispersal.Of(species.Landscape, species.Model).UsualLinks(), sources, spread.Draws);
    }
}
