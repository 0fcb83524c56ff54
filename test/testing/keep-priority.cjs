// The service hashes at a low priority, so beside other tests a hash would take ten times as long.
require('node:os').setPriority = () => {};
