using System.Collections.Concurrent;
using System.Reflection;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Unicode;
using Fluid;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Pages;

/// <summary>
/// Makes a page of one file from Liquid templates, styles and scripts that are built into the assemblies. Whatever a
/// template writes is escaped, unless it says <c>raw</c>. Safe for many threads.
/// </summary>
internal sealed class PageRenderer
{
    private const string Prefix = "Page.";
    private static readonly FluidParser Parser = new();
    private static readonly HtmlEncoder Escaping = HtmlEncoder.Create(UnicodeRanges.All);

    private readonly Assembly[] assemblies;
    private readonly TemplateOptions options;
    private readonly ConcurrentDictionary<string, IFluidTemplate> templates = new();

    /// <param name="own">Holds the page's own files. Those that it lacks come from the ones that pages share.</param>
    public PageRenderer(Assembly own)
    {
        assemblies = [own, typeof(PageRenderer).Assembly];
        var files = new DelegateTemplateFileProvider((name, _, _) => ValueTask.FromResult(SourceOf(name))!);
        options = new TemplateOptionsBuilder().WithFileProvider(files).WithStrictFilters(true).Build();
    }

    /// <param name="page">The name of a template, and of the styles and the script that go with it.</param>
    public byte[] Render(string page, object model)
    {
        var context = new TemplateContext(model, options);
        context.SetValue("styles", Text($"{page}.css") + Text("figures.css"));
        context.SetValue("script", ScriptBundle.Of($"{page}.js", Text));
        var template = templates.GetOrAdd(page, name => Parser.Parse(Text($"{name}.liquid")));
        return Encoding.UTF8.GetBytes(template.Render(context, Escaping));
    }

    private TemplateSourceInfo? SourceOf(string name) =>
        HolderOf(name) is { } assembly
            ? new TemplateSourceInfo(
                DateTimeOffset.UnixEpoch,
                _ => new(new MemoryStream(Embedded.Bytes(assembly, Prefix + name))),
                name
            )
            : null;

    private string Text(string name) =>
        Embedded.Text(HolderOf(name) ?? throw new FileNotFoundException($"No page has a file {name}."), Prefix + name);

    private Assembly? HolderOf(string name) =>
        Array.Find(assemblies, assembly => assembly.GetManifestResourceInfo(Prefix + name) is not null);
}
