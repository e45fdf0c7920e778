using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace RGtd.Generators.Parsing;

/// <summary>Reads where a type stands: its namespace and the types around it.</summary>
internal static class TypeContextParser
{
    public static TypeContext Parse(INamedTypeSymbol type, TypeDeclarationSyntax syntax, List<Finding> findings)
    {
        TypeDeclarationSyntax[] nesting = [.. syntax.AncestorsAndSelf().OfType<TypeDeclarationSyntax>().Reverse()];
        foreach (TypeDeclarationSyntax part in nesting)
        {
            if (part.Modifiers.Any(SyntaxKind.FileKeyword))
            {
                findings.Add(Finding.At(part.Identifier.GetLocation(), Catalogue.FileLocal, part.Identifier.ValueText));
            }
            else if (!part.Modifiers.Any(SyntaxKind.PartialKeyword))
            {
                findings.Add(Finding.At(part.Identifier.GetLocation(), Catalogue.NotPartial, part.Identifier.ValueText));
            }
        }

        // Hint names are compared without case, and type names with it: the hash tells such types apart.
        uint hash = type.ToDisplayString().Aggregate(2166136261, (sum, letter) => unchecked((sum ^ letter) * 16777619));
        return new(
            type.ContainingNamespace.IsGlobalNamespace ? null : type.ContainingNamespace.ToDisplayString(),
            new(nesting.Select(Header)),
            type.Name,
            FormattableString.Invariant($"{type.Name}.{hash:x8}.g.cs"));
    }

    private static string Header(TypeDeclarationSyntax type)
    {
        string keyword = type.IsKind(SyntaxKind.RecordStructDeclaration) ? "record struct" : type.Keyword.ValueText;
        string parameters = type.TypeParameterList is { } list
            ? $"<{string.Join(", ", list.Parameters.Select(p => $"{p.VarianceKeyword.Text} {p.Identifier.Text}".Trim()))}>"
            : "";
        return $"partial {keyword} {type.Identifier.Text}{parameters}";
    }
}
