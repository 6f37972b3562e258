common_default: common
shared: common
