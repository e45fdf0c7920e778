namespace RGtd.Generators.Parsing;

/// <summary>The widest access that a generated member can have, given that its signature names the state type.</summary>
internal static class Access
{
    public static string For(ITypeSymbol state, INamedTypeSymbol problem)
    {
        ITypeSymbol[] parts = [.. Parts(state)];
        bool hidden = parts.Any(part => IsRestricted(part) && !Parts(problem).Any(outer =>
            IsRestricted(outer) && Parts(outer.ContainingType).Contains(part.ContainingType, SymbolEqualityComparer.Default)));
        return hidden ? "private" : parts.Any(part => part.DeclaredAccessibility is Accessibility.Internal or Accessibility.ProtectedOrInternal) ? "internal" : "public";
    }

    private static bool IsRestricted(ITypeSymbol type) =>
        type.DeclaredAccessibility is Accessibility.Private or Accessibility.Protected or Accessibility.ProtectedAndInternal;

    /// <summary>The type, and every type that naming it also names.</summary>
    private static IEnumerable<ITypeSymbol> Parts(ITypeSymbol? type) => type switch
    {
        IArrayTypeSymbol array => Parts(array.ElementType),
        INamedTypeSymbol named => [named, .. Parts(named.ContainingType), .. named.TypeArguments.SelectMany(Parts)],
        _ => [],
    };
}
