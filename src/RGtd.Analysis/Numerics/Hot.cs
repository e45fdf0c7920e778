namespace RGtd.Analysis;

internal static class Hot
{
    /// <summary>
    /// For what is called for every row. A pass is over before the runtime would get round to optimizing it, and its
    /// own code, which is not optimized either, inlines nothing.
    /// </summary>
    public const MethodImplOptions PerRow =
        MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization;
}
