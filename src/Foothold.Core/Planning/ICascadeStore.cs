using Foothold.Core.Cascades;

namespace Foothold.Core.Planning;

/// <summary>Where the steps of a solve find their samples, and leave cuts for later steps.</summary>
internal interface ICascadeStore
{
    /// <summary>
    /// The name under which to recall the cuts of another solve on the same samples, if there is one.
    /// </summary>
    const string Inherited = "inherited";

    /// <param name="sample">From 0, within this solve.</param>
    Circuit Sample(int sample);

    /// <summary>Null if nothing was kept under that name.</summary>
    byte[]? ReadCuts(string name);

    /// <summary>Has no effect if the name is taken.</summary>
    void WriteCuts(string name, byte[] content);
}
