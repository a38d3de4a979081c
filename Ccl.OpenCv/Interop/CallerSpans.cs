using Ccl.Core.Contract;

namespace Ccl.OpenCv.Interop;

/// <summary>The pinned spans that a call's images go to in place of Mats.</summary>
internal readonly record struct CallerSpans(Plane Labels, Plane Mask);
