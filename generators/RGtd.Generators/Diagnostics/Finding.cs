using System.Globalization;
using Microsoft.CodeAnalysis.Text;

namespace RGtd.Generators.Diagnostics;

/// <summary>A diagnostic that compares by value and holds on to no syntax tree.</summary>
internal sealed record Finding(DiagnosticDescriptor Descriptor, string Path, TextSpan Span, LinePositionSpan Lines, EquatableArray<string> Arguments)
{
    public static Finding At(Location location, DiagnosticDescriptor descriptor, params object[] arguments) => new(
        descriptor, location.SourceTree?.FilePath ?? "", location.SourceSpan, location.GetLineSpan().Span,
        new(arguments.Select(argument => Convert.ToString(argument, CultureInfo.InvariantCulture))));

    /// <summary>Puts the location back into its tree, without which <c>#pragma warning</c> would not apply to it.</summary>
    public Diagnostic ToDiagnostic(Compilation compilation)
    {
        SyntaxTree? tree = compilation.SyntaxTrees.FirstOrDefault(t => t.FilePath == Path && t.Length >= Span.End);
        return Diagnostic.Create(Descriptor, tree is null ? Location.Create(Path, Span, Lines) : Location.Create(tree, Span), [.. Arguments]);
    }
}
