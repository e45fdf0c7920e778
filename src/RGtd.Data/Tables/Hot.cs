namespace RGtd.Data;

internal static class Hot
{
    /// <summary>
    /// For what is called for every row. An audit is over before the runtime would get round to optimizing it, and its
    /// own code, which is not optimized either, inlines nothing.
    /// </summary>
    public const MethodImplOptions PerRow =
        MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization;
}
