using Foothold.Core.Landscapes;

namespace Foothold.Core.Decisions;

/// <summary>
/// The user's landscape as the solver sees it: one species, on patches that are open if any of their parcels is bought.
/// Species lie side by side, and each patch has the copies of its <see cref="PatchCopies"/>.
/// </summary>
/// <remarks>
/// A release needs its payment and protection both. So it is a source of its own, a year ahead of year 0, with a link
/// to the patch's protected copy.
/// </remarks>
internal sealed class Expansion
{
    /// <summary>In <see cref="CopyOf"/>: the species cannot be there.</summary>
    public const int None = -1;

    private readonly List<Patch> patches = [];
    private readonly List<int> originals = [];
    private readonly Dictionary<int, int> released = [];

    // By species and patch.
    private readonly int[][] firstCopy;

    /// <param name="hasOutside">Gives each species the patch of <see cref="Landscape.WithOutside"/>.</param>
    public Expansion(IReadOnlyList<Species> species, Offers offers, bool hasOutside)
    {
        Species = species;
        Offers = offers;
        Own = [.. species.Select(one => hasOutside ? one.Landscape.WithOutside() : one.Landscape)];
        Copies = new PatchCopies(Own[0], offers);
        IsPlain =
            species is [{ Habitat: null, Weight: 1 }]
            && offers is { Years.Length: 1, HasReleases: false }
            && !Copies.HasLosses;
        firstCopy = IsPlain ? [] : [.. Own.Select((_, place) => AddPatches(place))];
        Landscape = IsPlain ? Own[0] : new Landscape(patches, offers.Parcels);
    }

    public IReadOnlyList<Species> Species { get; }

    public Offers Offers { get; }

    public PatchCopies Copies { get; }

    /// <summary>By species: the landscape that its model spreads on.</summary>
    public Landscape[] Own { get; }

    /// <summary>The solver's landscape is the user's, and nothing needs translating.</summary>
    public bool IsPlain { get; }

    /// <summary>A species' weight is the objective's, and is not in its patches.</summary>
    public Landscape Landscape { get; }

    /// <summary>How many of the solver's years come before year 0.</summary>
    public int Lead => Offers.HasReleases ? 1 : 0;

    /// <summary>How many patches the solver would have, before any is made.</summary>
    public static double CountPatches(IReadOnlyList<Species> species, Offers offers)
    {
        var copies = new PatchCopies(species[0].Landscape, offers);
        return species.Sum(one =>
            EverHabitat(one).Select((share, patch) => share > 0 ? copies.CountCopies(patch) : 1).Sum()
        );
    }

    /// <summary>By species, before its weight: the worth of all patches that are open to it under a plan.</summary>
    /// <param name="plan">As the solver's parcels.</param>
    public double[] HeldBy(int[] plan)
    {
        var isOpen = Landscape.ProtectedBy(plan);
        var held = new double[Species.Count];
        var isCounted = false;
        foreach (var (place, patch) in Landscape.Patches.Index())
        {
            isCounted &= patch.IsFurtherCopy;
            held[patch.Species] += isOpen[place] && !isCounted ? patch.Weight : 0;
            isCounted |= isOpen[place];
        }

        return held;
    }

    /// <summary>The user's patch behind one of the solver's.</summary>
    public int OriginalOf(int patch) => IsPlain ? patch : originals[patch];

    public bool MayHold(int species, int patch) => firstCopy[species][patch] != None;

    /// <summary>The solver's patch that stands for one of the user's in a year, or <see cref="None"/>.</summary>
    public int CopyOf(int species, int patch, int year, int[]? lossYears) =>
        MayHold(species, patch) && Copies.CopyIn(patch, year, lossYears) is not PatchCopies.Shut and var copy
            ? firstCopy[species][patch] + copy
            : None;

    /// <summary>What a patch that is occupied ahead of year 0 makes occupied in it.</summary>
    public int StartOf(int patch) => released.GetValueOrDefault(patch, patch);

    private static double[] EverHabitat(Species species) =>
        species.Habitat?.Highest(int.MaxValue) ?? [.. species.Landscape.Patches.Select(patch => patch.Habitat)];

    private int[] AddPatches(int species)
    {
        var habitat = EverHabitat(Species[species]);
        var firsts = new int[Own[species].Patches.Count];
        foreach (var (place, patch) in Own[species].Patches.Index())
        {
            var gates = patch.IsOutside || habitat[place] > 0 ? Copies.GatesOf(place).ToList() : [];
            firsts[place] = gates.Count > 0 ? patches.Count : None;

            // A patch that nothing opens keeps one copy, so that a list of the solver's patches has room for all of the
            // user's.
            foreach (var (copy, gate) in gates.DefaultIfEmpty([]).Index())
            {
                Add(
                    place,
                    patch with
                    {
                        Species = species,
                        Parcels = gate,
                        IsFurtherCopy = copy > 0,
                        Occupied = patch.Occupied && copy == Copies.CopyIn(place, 0, null),
                    }
                );
            }

            if (
                Offers.ReleaseOn(place) is { } release
                && patch is { Occupied: false, Habitat: > 0 }
                && gates.Count > 0
                && Copies.ProtectedCopy(place) != PatchCopies.Shut
            )
            {
                released[patches.Count] = firsts[place];
                Add(place, patch with { Species = species, Parcels = [release], Occupied = true, Weight = 0 });
            }
        }

        return firsts;
    }

    private void Add(int original, Patch copy)
    {
        patches.Add(copy);
        originals.Add(original);
    }
}
