# The same sources make two addons, so that no AVX2 instruction can leak into code that an older processor runs.
{
  "target_defaults": {
    "sources": ["addon.cc", "<!@(node -p \"fs.readdirSync('kernels').filter(f => f.endsWith('.cc')).map(f => 'kernels/' + f).join(' ')\")"],
    "include_dirs": ["."],
    "defines": ["NAPI_VERSION=8", "NODE_API_NO_EXTERNAL_BUFFERS_ALLOWED"],
    "cflags_cc!": ["-fno-exceptions", "-std=gnu++17"],
    "cflags_cc": ["-std=c++20", "-O3", "-fexceptions", "-fno-math-errno", "-fvisibility=hidden"],
    "xcode_settings": {
      "CLANG_CXX_LANGUAGE_STANDARD": "c++20",
      "GCC_ENABLE_CPP_EXCEPTIONS": "YES",
      "GCC_OPTIMIZATION_LEVEL": "3",
      "GCC_SYMBOLS_PRIVATE_EXTERN": "YES"
    },
    "msvs_settings": { "VCCLCompilerTool": { "ExceptionHandling": 1, "AdditionalOptions": ["/std:c++20", "/utf-8"] } },
    "conditions": [
      # Node defines _HAS_EXCEPTIONS=0, under which MSVC's std::exception keeps a dangling pointer to its message.
      ["OS=='win'", { "defines!": ["_HAS_EXCEPTIONS=0"], "defines": ["_HAS_EXCEPTIONS=1"] }]
    ]
  },
  "targets": [{ "target_name": "baseline" }],
  "conditions": [
    ["target_arch=='x64'", {
      "targets": [{
        "target_name": "avx2",
        "defines": ["HINDCAST_AVX2"],
        "cflags_cc": ["-mavx2", "-mfma"],
        "xcode_settings": { "OTHER_CPLUSPLUSFLAGS": ["-mavx2", "-mfma"] },
        "msvs_settings": { "VCCLCompilerTool": { "AdditionalOptions": ["/arch:AVX2"] } }
      }]
    }]
  ]
}
